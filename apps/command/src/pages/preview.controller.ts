import { Body, Controller, Post } from '@nestjs/common';
import { layoutSchema, pageContentSchema, text } from '@waypost/domain';
import { checkMarkdown, htmlDocument, pageRoute, virtualPage } from '@waypost/pages';
import { z } from 'zod';
import { Permit } from '../base/auth/permit';
import { Returns } from '../base/http/returns';
import { previewLimits } from './limits';

const draftSchema = pageContentSchema
  .extend({
    layout: layoutSchema.nullish(),
    captures: z
      .record(z.string(), text(previewLimits.capture))
      .default({})
      .describe('By name, as they stand in a URL.'),
  })
  .meta({ id: 'PageDraft' });
const previewSchema = z.object({ html: z.string() }).meta({ id: 'PagePreview' });

@Controller('v1/pages/preview')
export class PreviewController {
  @Post()
  @Permit('viewer')
  @Returns('Render a page in a layout as visitors would get it, and store nothing', 200, previewSchema)
  previewPage(@Body({ schema: draftSchema }) draft: z.output<typeof draftSchema>): { html: string } {
    checkMarkdown(draft.markdown);
    const page = virtualPage(pageRoute(draft), new Map(Object.entries(draft.captures)));
    return { html: htmlDocument(page, draft.layout ?? undefined) };
  }
}
