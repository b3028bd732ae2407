#!/usr/bin/env node
/** The `shacl-owl` command. */
import { fail, main } from './command/main.js';

// Node's own status for these is 1, which would read as "does not conform".
process.on('uncaughtException', (error) => process.exit(fail(error)));
// Nobody is left to tell when standard error is closed.
process.stderr.on('error', () => {});

process.exitCode = await main(process.argv.slice(2));
