import { main } from '@cm2/cli-kit/main';
import { mtn } from './tool';

void main(mtn);
