// Playwright reaches Electron through this function, which the Node in older Electron lacks.
process.getBuiltinModule ??= require;
