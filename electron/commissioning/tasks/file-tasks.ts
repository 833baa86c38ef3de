export const fileTasks = {};
