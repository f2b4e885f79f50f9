// What dist/program.cjs exports. Nothing in it runs until it is asked for.

export const command = () => import('./main.js');
export const worker = () => import('../pipeline/worker.js');
