<script lang="ts">
  import Page from '../components/Page.svelte';
</script>

<Page title="Identify"><p>This page is not built yet.</p></Page>
