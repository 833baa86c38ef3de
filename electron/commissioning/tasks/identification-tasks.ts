export const identificationTasks = {};
