export const verificationTasks = {};
