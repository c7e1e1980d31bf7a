#!/usr/bin/env node
// This file and scripts/checkout must run before anything is installed or built: plain JavaScript, and Node's modules only.
import { pathToFileURL } from 'node:url';
import { makeReady } from '../../../scripts/checkout/make-ready.js';
import { inProject } from '../../../scripts/checkout/project.js';

await makeReady({ devTools: false });
// In this same process, so that a signal meant for the launcher has no further hop to make.
await import(pathToFileURL(inProject('dist/apps/cli/main.js')).href);
