export const ipcChannels = { request: 'request', reply: 'reply', event: 'event', dropped: 'dropped' } as const;
