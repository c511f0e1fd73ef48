#!/usr/bin/env node
import { main } from '@cm2/cli-kit/main';
import { bpgc } from './tool';

await main(bpgc);
