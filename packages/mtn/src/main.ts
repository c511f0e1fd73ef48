#!/usr/bin/env node
import { main } from '@cm2/cli-kit/main';
import { mtn } from './tool';

await main(mtn);
