import type { EditableLinkSettings } from '@waypost/domain';

/** What each type of cell is read as. A `json` cell is read with its setting's schema, so it suits any setting. */
interface CellValues {
  text: string;
  url: string;
  tags: string[];
  status: EditableLinkSettings['redirectStatus'];
  flag: boolean;
  time: string;
  count: number;
}

export type CellType = keyof CellValues | 'json';

interface FieldSpec {
  type?: CellType;
  /** The column names that mean this field, normalised and separated by spaces, with the most certain first. */
  headings: string;
}

type CellTypeFor<Value> =
  'json' | { [Type in keyof CellValues]: CellValues[Type] extends Value ? Type : never }[keyof CellValues];
type SettingSpecs = {
  [Name in keyof EditableLinkSettings]-?: FieldSpec & { type: CellTypeFor<EditableLinkSettings[Name]> };
};

/**
 * Every field that a row can have. The compiler requires an entry for each link setting, so that none is dropped from
 * an import unnoticed. A column goes to the first field that has its heading. A setting's own name is always a heading,
 * because Waypost's export uses it.
 */
const specs = {
  url: {
    type: 'url',
    headings:
      'destinationurl longurl originalurl targeturl redirecturl fullurl longlink destinationlink originallink ' +
      'destination target redirectto url urls href webaddress website link links',
  },
  key: {
    headings:
      'key slug shortcode slashtag keyword backhalf shortkey customslug customalias alias code address ' +
      'shortname shortpath path',
  },
  shortUrl: { headings: 'shorturl shortlink bitlink shortenedurl shortenedlink short link' },
  customUrl: { headings: 'customlink customlinks custombitlink custombitlinks' },
  domain: { headings: 'domain shortdomain' },
  aliases: { headings: 'aliases' },
  title: { type: 'text', headings: 'title linktitle pagetitle name linkname label' },
  notes: { type: 'text', headings: 'notes note description comments comment' },
  tags: { type: 'tags', headings: 'tags tag linktags labels' },
  clicks: {
    type: 'count',
    headings:
      'clicks totalclicks clickcount visits visitcount visitscount hits engagements totalengagements userclicks',
  },
  createdAt: {
    type: 'time',
    headings: 'createdat datecreated created createddate creationdate createdon timestamp dateadded date',
  },
  state: { headings: 'state linkstatus status' },
  deletedAt: { headings: 'deletedat trashedat' },
  redirectStatus: { type: 'status', headings: 'redirectstatus redirecttype statuscode httpstatus' },
  forwardQuery: { type: 'flag', headings: 'forwardquery paramforwarding' },
  forwardPath: { type: 'flag', headings: 'forwardpath' },
  disabled: { type: 'flag', headings: 'disabled banned' },
  enabled: { headings: 'enabled active' },
  activeFrom: { type: 'time', headings: 'activefrom validsince validfrom' },
  expiresAt: {
    type: 'time',
    headings: 'expiresat expirein validuntil expires expiry expirydate expiration expirationdate',
  },
  maxClicks: { type: 'count', headings: 'maxclicks maxvisits' },
  fallbackUrl: { type: 'url', headings: 'fallbackurl expiredurl' },
  targets: { type: 'json', headings: 'targets' },
  split: { type: 'json', headings: 'split' },
  hasPassword: { headings: 'haspassword password passwordprotected protected' },
} satisfies Record<string, FieldSpec> & SettingSpecs;

export type Field = keyof typeof specs;
export type Fields = Partial<Record<Field, string>>;

export const fieldSpecs: Record<Field, FieldSpec> & SettingSpecs = specs;
export const fieldNames = Object.keys(specs) as Field[];

export interface LinkRow {
  kind?: undefined;
  line: number;
  fields: Fields;
}
