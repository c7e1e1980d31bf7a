asyncapi: 3.0.0
info:
  title: Waypost on Kafka
  version: '1'
  description: >-
    Clicks and events as CloudEvents 1.0 in structured JSON, at least once and in order for each key. Later releases add
    fields and event types, so pass over those you do not know. KAFKA_TOPIC_PREFIX replaces `waypost` in the addresses.
defaultContentType: application/cloudevents+json

channels:
  clicks:
    address: waypost.clicks
    messages: { click: { $ref: '#/components/messages/Click' } }
  events:
    address: waypost.events
    messages: { event: { $ref: '#/components/messages/Event' } }

operations:
  publishClicks: { action: send, channel: { $ref: '#/channels/clicks' } }
  publishEvents: { action: send, channel: { $ref: '#/channels/events' } }

components:
  messages:
    Click:
      summary: A visit that a link answered, by a person or a bot.
      headers: { $ref: '#/components/schemas/Headers' }
      bindings: { kafka: { key: { type: string, description: The link's id. } } }
      payload:
        type: object
        required: [specversion, id, source, type, subject, time, datacontenttype, defaultdomain, data]
        properties:
          specversion: { const: '1.0' }
          id: { type: string, description: The click's id. }
          source: { $ref: '#/components/schemas/Source' }
          type: { const: waypost.Click }
          subject: { type: string, description: The link's id. }
          time: { type: string, format: date-time }
          datacontenttype: { const: application/json }
          defaultdomain: { type: boolean, description: Whether the link is on the domain of WAYPOST_BASE_URL. }
          data: { $ref: '#/components/schemas/Click' }
    Event:
      summary: An entry of the event log.
      headers: { $ref: '#/components/schemas/Headers' }
      bindings: { kafka: { key: { type: string, description: The stream. } } }
      payload:
        type: object
        required: [specversion, id, source, type, subject, time, datacontenttype, data]
        properties:
          specversion: { const: '1.0' }
          id: { type: string, pattern: '^\d+$', description: The event's position in the log. }
          source: { $ref: '#/components/schemas/Source' }
          type: { type: string, pattern: '^waypost\.[A-Z]\w+$', examples: [waypost.LinkCreated] }
          subject: { type: string, description: The stream. }
          time: { type: string, format: date-time }
          datacontenttype: { const: application/json }
          dataref:
            type: string
            format: uri-reference
            description: Only on an event too large for the topic. The API answers this path with the whole event.
          data: { $ref: '#/components/schemas/Event' }
        oneOf: [{ required: [dataref] }, { properties: { data: { required: [data] } } }]

  schemas:
    Headers:
      type: object
      required: [content-type]
      properties:
        content-type: { const: application/cloudevents+json; charset=UTF-8 }
    Source: { type: string, format: uri, description: WAYPOST_BASE_URL when the message was sent. }
    Text: { type: [string, 'null'] }

    Click:
      type: object
      description: What is not known is null.
      # prettier-ignore
      required: [id, at, linkId, domain, destination, bot, visitor, referrer, country, browser, system, device,
        utmSource, utmMedium, utmCampaign, utmTerm, utmContent]
      properties:
        id: { type: string }
        at: { type: string, format: date-time }
        linkId: { type: string }
        domain: { type: string }
        destination: { type: string, description: "As served, without the visitor's path and query." }
        bot: { type: boolean }
        visitor: { type: string, description: A keyed hash of address and user agent. Its key changes each day in UTC. }
        referrer: { type: [string, 'null'], description: A host. }
        country: { type: [string, 'null'], description: An ISO 3166 code of two letters. }
        browser: { $ref: '#/components/schemas/Text' }
        system: { $ref: '#/components/schemas/Text' }
        device: { $ref: '#/components/schemas/Text' }
        utmSource: { $ref: '#/components/schemas/Text' }
        utmMedium: { $ref: '#/components/schemas/Text' }
        utmCampaign: { $ref: '#/components/schemas/Text' }
        utmTerm: { $ref: '#/components/schemas/Text' }
        utmContent: { $ref: '#/components/schemas/Text' }

    Event:
      type: object
      description: The same as an item of GET /v1/events.
      required: [id, stream, version, type, at, actor, actorId]
      properties:
        id: { type: string }
        stream: { type: string, description: 'What it happened to, such as link-<id> or domain-<host>.' }
        version: { type: integer, description: Counts the events of a stream from 1. }
        type: { type: string }
        at: { type: string, format: date-time }
        actor: { type: string }
        actorId: { type: string }
        data: { type: object, description: Missing if the message has a dataref. }
      allOf: [{ $ref: '#/components/schemas/EventType' }]

    # The rest of this file is generated from the event schemas by `npm run openapi`.
    EventType:
      description: An event that creates something holds every setting that existed at the time. One that changes something holds the settings that changed.
      oneOf:
        - { properties: { type: { const: LinkCreated }, data: { $ref: '#/components/schemas/LinkCreatedData' } } }
        - properties:
            { type: { const: DestinationChanged }, data: { $ref: '#/components/schemas/DestinationChangedData' } }
        - { properties: { type: { const: KeyChanged }, data: { $ref: '#/components/schemas/KeyChangedData' } } }
        - properties:
            { type: { const: DescriptionChanged }, data: { $ref: '#/components/schemas/DescriptionChangedData' } }
        - { properties: { type: { const: TagsChanged }, data: { $ref: '#/components/schemas/TagsChangedData' } } }
        - properties: { type: { const: RedirectChanged }, data: { $ref: '#/components/schemas/RedirectChangedData' } }
        - properties:
            { type: { const: AvailabilityChanged }, data: { $ref: '#/components/schemas/AvailabilityChangedData' } }
        - properties: { type: { const: TargetingChanged }, data: { $ref: '#/components/schemas/TargetingChangedData' } }
        - properties: { type: { const: PasswordChanged }, data: { $ref: '#/components/schemas/PasswordChangedData' } }
        - { properties: { type: { const: TitleRequested }, data: { $ref: '#/components/schemas/TitleRequestedData' } } }
        - { properties: { type: { const: LinkTrashed }, data: { $ref: '#/components/schemas/LinkTrashedData' } } }
        - { properties: { type: { const: LinkRestored }, data: { $ref: '#/components/schemas/LinkRestoredData' } } }
        - { properties: { type: { const: LinkPurged }, data: { $ref: '#/components/schemas/LinkPurgedData' } } }
        - { properties: { type: { const: DomainCreated }, data: { $ref: '#/components/schemas/DomainCreatedData' } } }
        - { properties: { type: { const: DomainChanged }, data: { $ref: '#/components/schemas/DomainChangedData' } } }
        - { properties: { type: { const: DomainDeleted }, data: { $ref: '#/components/schemas/DomainDeletedData' } } }
        - properties:
            { type: { const: ShortlinkProvided }, data: { $ref: '#/components/schemas/ShortlinkProvidedData' } }
        - { properties: { type: { const: RuleCreated }, data: { $ref: '#/components/schemas/RuleCreatedData' } } }
        - { properties: { type: { const: RuleChanged }, data: { $ref: '#/components/schemas/RuleChangedData' } } }
        - { properties: { type: { const: RuleMoved }, data: { $ref: '#/components/schemas/RuleMovedData' } } }
        - { properties: { type: { const: RuleDeleted }, data: { $ref: '#/components/schemas/RuleDeletedData' } } }
        - { properties: { type: { const: RuleRestored }, data: { $ref: '#/components/schemas/RuleRestoredData' } } }
        - properties:
            { type: { const: RewriteTagCreated }, data: { $ref: '#/components/schemas/RewriteTagCreatedData' } }
        - properties:
            { type: { const: RewriteTagChanged }, data: { $ref: '#/components/schemas/RewriteTagChangedData' } }
        - properties:
            { type: { const: RewriteTagDeleted }, data: { $ref: '#/components/schemas/RewriteTagDeletedData' } }
        - { properties: { type: { const: PageCreated }, data: { $ref: '#/components/schemas/PageCreatedData' } } }
        - { properties: { type: { const: PageChanged }, data: { $ref: '#/components/schemas/PageChangedData' } } }
        - { properties: { type: { const: PageDeleted }, data: { $ref: '#/components/schemas/PageDeletedData' } } }
        - { properties: { type: { const: ApiKeyCreated }, data: { $ref: '#/components/schemas/ApiKeyCreatedData' } } }
        - { properties: { type: { const: ApiKeyChanged }, data: { $ref: '#/components/schemas/ApiKeyChangedData' } } }
        - { properties: { type: { const: ApiKeyRevoked }, data: { $ref: '#/components/schemas/ApiKeyRevokedData' } } }
        - { properties: { type: { const: PersonAdded }, data: { $ref: '#/components/schemas/PersonAddedData' } } }
        - { properties: { type: { const: PersonRenamed }, data: { $ref: '#/components/schemas/PersonRenamedData' } } }
        - properties:
            { type: { const: PersonRoleChanged }, data: { $ref: '#/components/schemas/PersonRoleChangedData' } }
        - properties:
            { type: { const: PersonPasswordChanged }, data: { $ref: '#/components/schemas/PersonPasswordChangedData' } }
        - { properties: { type: { const: PersonRemoved }, data: { $ref: '#/components/schemas/PersonRemovedData' } } }
        - { properties: { type: { const: WebhookCreated }, data: { $ref: '#/components/schemas/WebhookCreatedData' } } }
        - { properties: { type: { const: WebhookChanged }, data: { $ref: '#/components/schemas/WebhookChangedData' } } }
        - properties:
            { type: { const: WebhookSecretRotated }, data: { $ref: '#/components/schemas/WebhookSecretRotatedData' } }
        - { properties: { type: { const: WebhookPaused }, data: { $ref: '#/components/schemas/WebhookPausedData' } } }
        - { properties: { type: { const: WebhookResumed }, data: { $ref: '#/components/schemas/WebhookResumedData' } } }
        - { properties: { type: { const: WebhookDeleted }, data: { $ref: '#/components/schemas/WebhookDeletedData' } } }
    LinkCreatedData:
      type: object
      properties:
        url: { type: string, description: The destination. A bare host gets https:// put before it. }
        title: { type: [string, 'null'] }
        notes: { type: [string, 'null'] }
        tags: { type: array, items: { type: string } }
        redirectStatus: { type: number, enum: [301, 302, 307, 308] }
        forwardQuery: { type: boolean, description: Append the visitor's query to the destination. }
        forwardPath: { type: boolean, description: Send /key/rest to the destination's path joined to rest. }
        disabled: { type: boolean }
        activeFrom: { anyOf: [{ type: string, format: date-time }, { type: 'null' }] }
        expiresAt: { anyOf: [{ type: string, format: date-time }, { type: 'null' }] }
        maxClicks: { type: [integer, 'null'] }
        fallbackUrl:
          description: Where visitors go while the link is not active, unless it is trashed.
          type: [string, 'null']
        targets:
          type: array
          items:
            type: object
            properties:
              url: { type: string }
              when:
                type: object
                properties:
                  os:
                    anyOf:
                      - { type: string, enum: [ios, android, windows, macos, linux] }
                      - { type: array, items: { type: string, enum: [ios, android, windows, macos, linux] } }
                  device:
                    anyOf:
                      - { type: string, enum: [mobile, tablet, desktop] }
                      - { type: array, items: { type: string, enum: [mobile, tablet, desktop] } }
                  language: { anyOf: [{ type: string }, { type: array, items: { type: string } }] }
                  country: { anyOf: [{ type: string }, { type: array, items: { type: string } }] }
                  query: { type: object, additionalProperties: { type: string } }
            required: [url, when]
          description: The first whose conditions all hold wins.
        split:
          type: array
          items:
            type: object
            properties: { url: { type: string }, weight: { type: number } }
            required: [url, weight]
          description: Used in place of url. A returning visitor gets the same arm.
        passwordId:
          anyOf:
            [{ type: string, description: 'Changes with the secret, and reveals nothing about it.' }, { type: 'null' }]
        domain: { type: string, description: 'A host, or `default`.' }
        key: { type: string }
        fetchTitle: { type: boolean }
        importId: { type: string }
        aliases: { description: The further keys of an imported link., type: array, items: { type: string } }
        createdAt: { description: When another tool created an imported link., type: string, format: date-time }
        carriedClicks: { description: The clicks that another tool counted for an imported link., type: integer }
        twins:
          description: The keys that other imported links have in another case.
          type: array
          items:
            type: object
            properties:
              { key: { type: string }, oldest: { type: boolean, description: This link answers every other case too. } }
            required: [key, oldest]
      required: [url, domain, key, fetchTitle]
    DestinationChangedData:
      type: object
      properties: { url: { type: string, description: The destination. A bare host gets https:// put before it. } }
    KeyChangedData: { type: object, properties: { key: { type: string } }, required: [key] }
    DescriptionChangedData:
      { type: object, properties: { title: { type: [string, 'null'] }, notes: { type: [string, 'null'] } } }
    TagsChangedData: { type: object, properties: { tags: { type: array, items: { type: string } } } }
    RedirectChangedData:
      type: object
      properties:
        redirectStatus: { type: number, enum: [301, 302, 307, 308] }
        forwardQuery: { type: boolean, description: Append the visitor's query to the destination. }
        forwardPath: { type: boolean, description: Send /key/rest to the destination's path joined to rest. }
    AvailabilityChangedData:
      type: object
      properties:
        disabled: { type: boolean }
        activeFrom: { anyOf: [{ type: string, format: date-time }, { type: 'null' }] }
        expiresAt: { anyOf: [{ type: string, format: date-time }, { type: 'null' }] }
        maxClicks: { type: [integer, 'null'] }
        fallbackUrl:
          description: Where visitors go while the link is not active, unless it is trashed.
          type: [string, 'null']
    TargetingChangedData:
      type: object
      properties:
        targets:
          type: array
          items:
            type: object
            properties:
              url: { type: string }
              when:
                type: object
                properties:
                  os:
                    anyOf:
                      - { type: string, enum: [ios, android, windows, macos, linux] }
                      - { type: array, items: { type: string, enum: [ios, android, windows, macos, linux] } }
                  device:
                    anyOf:
                      - { type: string, enum: [mobile, tablet, desktop] }
                      - { type: array, items: { type: string, enum: [mobile, tablet, desktop] } }
                  language: { anyOf: [{ type: string }, { type: array, items: { type: string } }] }
                  country: { anyOf: [{ type: string }, { type: array, items: { type: string } }] }
                  query: { type: object, additionalProperties: { type: string } }
            required: [url, when]
          description: The first whose conditions all hold wins.
        split:
          type: array
          items:
            type: object
            properties: { url: { type: string }, weight: { type: number } }
            required: [url, weight]
          description: Used in place of url. A returning visitor gets the same arm.
    PasswordChangedData:
      type: object
      properties:
        passwordId:
          anyOf:
            [{ type: string, description: 'Changes with the secret, and reveals nothing about it.' }, { type: 'null' }]
    TitleRequestedData: { type: object, properties: {} }
    LinkTrashedData: { type: object, properties: {} }
    LinkRestoredData: { type: object, properties: {} }
    LinkPurgedData:
      type: object
      properties:
        domain: { type: string, description: 'A host, or `default`.' }
        keys: { type: array, items: { type: string }, description: The keys that are free again. }
        twins:
          description: The keys that it shared with links in another case.
          type: array
          items:
            type: object
            properties:
              key: { type: string }
              heir: { description: 'The spelling that becomes the oldest, if this one was.', type: string }
            required: [key]
      required: [domain, keys]
    DomainCreatedData:
      type: object
      properties:
        keyStyle: { type: string, enum: [random, sequential, numeric], description: How keys are generated. }
        homeUrl: { description: Where a visit to / goes., type: [string, 'null'] }
        notFoundUrl: { description: Where a visit goes that nothing else answers., type: [string, 'null'] }
        origin:
          description: The site behind Waypost. It gets the rewrites, and whatever nothing else answers.
          type: [string, 'null']
        siteFirst:
          type: boolean
          description: Ask the origin before links and bottom rules, which then answer only where it gives 404.
        preserveHost: { type: boolean, description: Send the origin the visitor's Host header instead of its own. }
        layout:
          anyOf:
            - type: object
              properties: { header: { default: '', type: string }, footer: { default: '', type: string } }
              required: [header, footer]
              description: HTML before and after every page that Waypost serves. {{title}} stands for the title of the page.
            - { type: 'null' }
        checkLinks: { type: boolean, description: 'Check the destinations on a schedule, and flag the broken ones.' }
        provider:
          anyOf:
            - type: object
              properties:
                type: { type: string, enum: [dlvrit, bitly, yourls] }
                endpoint:
                  description: The URL that is asked. Null for the service's own; yourls has none.
                  type: [string, 'null']
                domain: { description: 'For Bitly: the branded domain.', type: [string, 'null'] }
                groupGuid: { description: 'For Bitly: the group.', type: [string, 'null'] }
                tokenId: { type: string, description: 'Changes with the secret, and reveals nothing about it.' }
              required: [type, endpoint, domain, groupGuid, tokenId]
            - { type: 'null' }
    DomainChangedData:
      type: object
      properties:
        keyStyle: { type: string, enum: [random, sequential, numeric], description: How keys are generated. }
        homeUrl: { description: Where a visit to / goes., type: [string, 'null'] }
        notFoundUrl: { description: Where a visit goes that nothing else answers., type: [string, 'null'] }
        origin:
          description: The site behind Waypost. It gets the rewrites, and whatever nothing else answers.
          type: [string, 'null']
        siteFirst:
          type: boolean
          description: Ask the origin before links and bottom rules, which then answer only where it gives 404.
        preserveHost: { type: boolean, description: Send the origin the visitor's Host header instead of its own. }
        layout:
          anyOf:
            - type: object
              properties: { header: { default: '', type: string }, footer: { default: '', type: string } }
              required: [header, footer]
              description: HTML before and after every page that Waypost serves. {{title}} stands for the title of the page.
            - { type: 'null' }
        checkLinks: { type: boolean, description: 'Check the destinations on a schedule, and flag the broken ones.' }
        provider:
          anyOf:
            - type: object
              properties:
                type: { type: string, enum: [dlvrit, bitly, yourls] }
                endpoint:
                  description: The URL that is asked. Null for the service's own; yourls has none.
                  type: [string, 'null']
                domain: { description: 'For Bitly: the branded domain.', type: [string, 'null'] }
                groupGuid: { description: 'For Bitly: the group.', type: [string, 'null'] }
                tokenId: { type: string, description: 'Changes with the secret, and reveals nothing about it.' }
              required: [type, endpoint, domain, groupGuid, tokenId]
            - { type: 'null' }
    DomainDeletedData: { type: object, properties: {} }
    ShortlinkProvidedData:
      type: object
      properties:
        domain: { type: string, description: 'A host, or `default`.' }
        provider: { type: string, enum: [dlvrit, bitly, yourls] }
        url: { type: string }
        shortUrl: { type: string }
      required: [domain, provider, url, shortUrl]
    RuleCreatedData:
      type: object
      properties:
        syntax: { type: string, enum: [regex, structure, path] }
        pattern: { type: string }
        position: { type: string, enum: [top, bottom], description: Before or after the links. }
        action:
          oneOf:
            - type: object
              properties:
                type: { type: string, const: redirect }
                to: { type: string, description: 'Takes $1, $matches[1], %tag%, :name and :splat.' }
                status: { default: 301, type: number, enum: [301, 302, 303, 307, 308] }
              required: [type, to, status]
            - type: object
              properties:
                type: { type: string, const: rewrite }
                to: { type: string, description: 'Takes $1, $matches[1], %tag%, :name and :splat.' }
              required: [type, to]
            - type: object
              properties: { type: { type: string, const: page }, pageId: { type: string } }
              required: [type, pageId]
            - { type: object, properties: { type: { type: string, const: gone } }, required: [type] }
        query:
          type: object
          additionalProperties: { type: string }
          description: Parameters that must be present, each with its value or a :name capture. They are not forwarded.
        ignoreCase: { type: boolean }
        forwardQuery: { type: boolean }
        allowQuery:
          anyOf: [{ type: array, items: { type: string } }, { type: 'null' }]
          description: The only parameters that are forwarded.
        suffixes:
          type: array
          items: { type: string, enum: [page, feed, embed, comment-page] }
          description: WordPress's suffixes that a structure also covers. They are carried over to the target.
        endpoints:
          type: array
          items: { type: string }
          description: Names that may follow a structure as /name or /name/value. They are carried over too.
        trailingSlash:
          anyOf: [{ type: string, enum: [add, drop] }, { type: 'null' }]
          description: Left out, the target's path ends as it is written.
        disabled: { type: boolean }
        notes: { type: [string, 'null'] }
        domain: { type: string, description: 'A host, or `default`.' }
        rank: { type: string, description: 'Orders the rules of a position, compared as text.' }
      required: [syntax, pattern, action, domain, rank]
    RuleChangedData:
      type: object
      properties:
        syntax: { type: string, enum: [regex, structure, path] }
        pattern: { type: string }
        position: { type: string, enum: [top, bottom], description: Before or after the links. }
        action:
          oneOf:
            - type: object
              properties:
                type: { type: string, const: redirect }
                to: { type: string, description: 'Takes $1, $matches[1], %tag%, :name and :splat.' }
                status: { default: 301, type: number, enum: [301, 302, 303, 307, 308] }
              required: [type, to, status]
            - type: object
              properties:
                type: { type: string, const: rewrite }
                to: { type: string, description: 'Takes $1, $matches[1], %tag%, :name and :splat.' }
              required: [type, to]
            - type: object
              properties: { type: { type: string, const: page }, pageId: { type: string } }
              required: [type, pageId]
            - { type: object, properties: { type: { type: string, const: gone } }, required: [type] }
        query:
          type: object
          additionalProperties: { type: string }
          description: Parameters that must be present, each with its value or a :name capture. They are not forwarded.
        ignoreCase: { type: boolean }
        forwardQuery: { type: boolean }
        allowQuery:
          anyOf: [{ type: array, items: { type: string } }, { type: 'null' }]
          description: The only parameters that are forwarded.
        suffixes:
          type: array
          items: { type: string, enum: [page, feed, embed, comment-page] }
          description: WordPress's suffixes that a structure also covers. They are carried over to the target.
        endpoints:
          type: array
          items: { type: string }
          description: Names that may follow a structure as /name or /name/value. They are carried over too.
        trailingSlash:
          anyOf: [{ type: string, enum: [add, drop] }, { type: 'null' }]
          description: Left out, the target's path ends as it is written.
        disabled: { type: boolean }
        notes: { type: [string, 'null'] }
    RuleMovedData:
      type: object
      properties: { rank: { type: string, description: 'Orders the rules of a position, compared as text.' } }
      required: [rank]
    RuleDeletedData: { type: object, properties: {} }
    RuleRestoredData: { type: object, properties: {} }
    RewriteTagCreatedData: { type: object, properties: { pattern: { type: string } }, required: [pattern] }
    RewriteTagChangedData: { type: object, properties: { pattern: { type: string } }, required: [pattern] }
    RewriteTagDeletedData: { type: object, properties: {} }
    PageCreatedData:
      type: object
      properties:
        title: { type: string }
        markdown:
          { type: string, description: "Here and in the title, {{name}} and {{1}} stand for the rule's captures." }
      required: [title, markdown]
    PageChangedData:
      type: object
      properties:
        title: { type: string }
        markdown:
          { type: string, description: "Here and in the title, {{name}} and {{1}} stand for the rule's captures." }
    PageDeletedData: { type: object, properties: {} }
    ApiKeyCreatedData:
      type: object
      properties:
        name: { type: string }
        role: { type: string, enum: [viewer, author, editor, admin] }
        domains:
          anyOf: [{ type: array, items: { type: string } }, { type: 'null' }]
          description: The only domains that the key may use, sorted. Null for all.
        kind: { description: Missing for a standard key., type: string, const: yourls }
      required: [name, role, domains]
    ApiKeyChangedData:
      type: object
      properties:
        name: { type: string }
        role: { type: string, enum: [viewer, author, editor, admin] }
        domains:
          anyOf: [{ type: array, items: { type: string } }, { type: 'null' }]
          description: The only domains that the key may use, sorted. Null for all.
    ApiKeyRevokedData: { type: object, properties: {} }
    PersonAddedData:
      type: object
      properties:
        name: { type: string }
        role: { type: string, enum: [viewer, author, editor, admin] }
        passwordId: { type: string, description: 'Changes with the secret, and reveals nothing about it.' }
      required: [name, role, passwordId]
    PersonRenamedData: { type: object, properties: { name: { type: string } }, required: [name] }
    PersonRoleChangedData:
      type: object
      properties: { role: { type: string, enum: [viewer, author, editor, admin] } }
      required: [role]
    PersonPasswordChangedData:
      type: object
      properties:
        { passwordId: { type: string, description: 'Changes with the secret, and reveals nothing about it.' } }
      required: [passwordId]
    PersonRemovedData: { type: object, properties: {} }
    WebhookCreatedData:
      type: object
      properties:
        endpoint:
          type: object
          properties:
            origin: { type: string }
            urlId: { type: string, description: 'Changes with the secret, and reveals nothing about it.' }
          required: [origin, urlId]
          description: Only the origin is shown, because the rest of a URL is often a credential.
        events: { type: array, items: { type: string }, description: 'Event types, or `clicks`. Sorted.' }
        description: { type: [string, 'null'] }
        maxBacklog: { type: integer }
        secretId: { type: string, description: 'Changes with the secret, and reveals nothing about it.' }
      required: [endpoint, events, description, maxBacklog, secretId]
    WebhookChangedData:
      type: object
      properties:
        endpoint:
          type: object
          properties:
            origin: { type: string }
            urlId: { type: string, description: 'Changes with the secret, and reveals nothing about it.' }
          required: [origin, urlId]
          description: Only the origin is shown, because the rest of a URL is often a credential.
        events: { type: array, items: { type: string }, description: 'Event types, or `clicks`. Sorted.' }
        description: { type: [string, 'null'] }
        maxBacklog: { type: integer }
    WebhookSecretRotatedData:
      type: object
      properties:
        secretId: { type: string, description: 'Changes with the secret, and reveals nothing about it.' }
        overlapSeconds: { type: integer }
      required: [secretId, overlapSeconds]
    WebhookPausedData:
      type: object
      properties: { reason: { type: string, enum: [manual, failing, gone] } }
      required: [reason]
    WebhookResumedData: { type: object, properties: {} }
    WebhookDeletedData: { type: object, properties: {} }
