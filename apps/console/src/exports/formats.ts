import type { QueryOf } from '@waypost/client';

export type ExportQuery = QueryOf<'exportLinks'>;

interface Format {
  label: string;
  description: string;
  omits: string[];
  /** The file configures a web server, for one domain. */
  forServer: boolean;
}

const tableFormat = {
  forServer: false,
  omits: [
    'Rules, pages and the settings of domains.',
    'Passwords. The file only says which links have one.',
    "Single clicks and the history. Each link's total of clicks is there.",
  ],
};

const serverFormat = (...extra: string[]) => ({
  forServer: true,
  omits: [
    'Passwords, click limits and expiry dates to come: such a link answers 404, and its destination is not in the file.',
    'Targets and split tests: everybody goes to the destination, or to the heaviest arm.',
    'Schedules: a link that is not active keeps the answer that it gives now.',
    'Titles, tags and clicks. The server counts nothing.',
    ...extra,
  ],
});

const ownSite = "Pages and rewrites: the server's own site answers there.";
const otherSchemes = 'Destinations such as mailto: and tel:.';

export const formats: Record<NonNullable<ExportQuery['format']>, Format> = {
  csv: { label: 'CSV', description: 'Links, for a spreadsheet. It can be imported again.', ...tableFormat },
  json: { label: 'JSON', description: 'Links, for programs. It can be imported again.', ...tableFormat },
  redirects: {
    label: '_redirects',
    description: 'Links and rules, for hosts of static sites.',
    ...serverFormat('Pages, and rules that need a regex.', otherSchemes),
  },
  nginx: {
    label: 'nginx',
    description: 'Links and rules, as maps to include in its configuration.',
    ...serverFormat(ownSite, 'Ignoring case beyond A to Z.'),
  },
  htaccess: {
    label: '.htaccess',
    description: 'Links and rules, for Apache 2.4. It suits thousands of links, not millions.',
    ...serverFormat(ownSite, 'Ignoring case beyond A to Z.', otherSchemes),
  },
};
