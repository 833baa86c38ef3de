export const sensorlessTasks = {};
