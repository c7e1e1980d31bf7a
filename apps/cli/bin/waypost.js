#!/usr/bin/env node
// Everything under bin/ must run before anything is installed or built: plain JavaScript, and Node's modules only.
import { pathToFileURL } from 'node:url';
import { makeReady } from './bootstrap/make-ready.js';
import { inProject } from './bootstrap/project.js';

await makeReady({ devTools: false });
// In this same process, so that a signal meant for the launcher has no further hop to make.
await import(pathToFileURL(inProject('dist/apps/cli/main.js')).href);
