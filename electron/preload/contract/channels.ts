export const ipcChannels = { request: 'request', event: 'event', dropped: 'dropped' } as const;
