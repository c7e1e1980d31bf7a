import Bowser from 'bowser';
import { isbot } from 'isbot';
import { LRUCache } from 'lru-cache';

export interface Agent {
  bot: boolean;
  browser: string | null;
  system: string | null;
  device: string | null;
}

// For an agent that it does not know, Bowser takes whatever comes before a slash to be the browser's name.
const knownBrowsers = new Set(Object.values(Bowser.BROWSER_MAP));
const devices = new Set(['desktop', 'mobile', 'tablet', 'tv']);

const parsed = new LRUCache<string, Agent>({ max: 20_000 });

export function agentOf(userAgent: string): Agent {
  let agent = parsed.get(userAgent);
  if (!agent) parsed.set(userAgent, (agent = parse(userAgent)));
  return agent;
}

function parse(userAgent: string): Agent {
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
