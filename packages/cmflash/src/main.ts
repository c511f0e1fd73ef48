#!/usr/bin/env node
import { main } from '@cm2/cli-kit/main';
import { cmflash } from './tool';

await main(cmflash);
