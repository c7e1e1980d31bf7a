import Bowser from 'bowser';
import { isbot } from 'isbot';
import { LRUCache } from 'lru-cache';
import { enrichmentLimits } from '../../limits';

export interface UserAgent {
  bot: boolean;
  browser: string | null;
  system: string | null;
  device: string | null;
}

// For an unknown user agent, Bowser reports whatever precedes a slash as the browser's name.
const knownBrowsers = new Set(Object.values(Bowser.BROWSER_MAP));
const devices = new Set(['desktop', 'mobile', 'tablet', 'tv']);

const cache = new LRUCache<string, UserAgent>({ max: enrichmentLimits.cachedUserAgents });

export function parseUserAgent(userAgent: string): UserAgent {
  let agent = cache.get(userAgent);
  if (!agent) cache.set(userAgent, (agent = parse(userAgent)));
  return agent;
}

function parse(userAgent: string): UserAgent {
  if (userAgent.trim() === '') return { bot: true, browser: null, system: null, device: null };
  const parser = Bowser.getParser(userAgent, true);
  const [browser, device] = [parser.getBrowserName(), parser.getPlatformType()];
  return {
    bot: isbot(userAgent),
    browser: knownBrowsers.has(browser) ? browser : null,
    system: parser.getOSName() || null,
    device: devices.has(device) ? device : null,
  };
}
