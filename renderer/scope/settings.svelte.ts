export class ScopeSettings {
  view = $state(0);
}
