<script lang="ts">
  import Page from '../components/Page.svelte';
</script>

<Page title="Connect"><p>This page is not built yet.</p></Page>
