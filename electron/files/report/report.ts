import type { ReportInput } from './report-input';

export const renderReport: (input: ReportInput) => string = () => '';
