<script lang="ts">
  import Button from '../components/Button.svelte';
  import Page from '../components/Page.svelte';
  import { chapters, render } from './manual';

  const [guide, ...troubles] = chapters;
  let shown = $state.raw(guide);

  // The address must stay as it is: the main process answers no other.
  function followLinks(article: HTMLElement): void {
    article.addEventListener('click', (event) => {
      const link = (event.target as Element).closest('a');
      if (!link) return;
      event.preventDefault();
      shown = chapters.find(({ path }) => `#${path}` === link.hash) ?? shown;
    });
  }
</script>

<Page title="Help" intro="It needs no internet.">
  <div class="help grow">
    <section class="card stack" aria-label="Chapters">
      <Button kind="quiet" pressed={shown === guide} onclick={() => (shown = guide)}>{guide.title}</Button>
      <h2>Troubleshooting</h2>
      {#each troubles as chapter (chapter.path)}
        <Button kind="quiet" pressed={shown === chapter} onclick={() => (shown = chapter)}>{chapter.title}</Button>
      {/each}
    </section>
    {#key shown}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls has to be reachable by keyboard) -->
      <article class="card" aria-label={shown.title} tabindex="0" {@attach followLinks}>
        <!-- eslint-disable-next-line svelte/no-at-html-tags -- the project's own pages, fixed when it is built -->
        {@html render(shown)}
      </article>
    {/key}
  </div>
</Page>

<style>
  .help {
    display: grid;
    grid-template: minmax(0, 1fr) / 260px minmax(0, 1fr);
    gap: var(--space-3);
  }

  .card {
    overflow: auto;
  }

  section {
    gap: var(--space-1);
  }

  section h2 {
    margin: var(--space-3) var(--space-3) 0;
    font-size: var(--text-body);
  }

  section :global(button) {
    justify-content: start;
    text-align: left;
  }

  article {
    padding: var(--space-2) var(--space-5) var(--space-5);
    line-height: 1.5;
  }

  article :global {
    > * {
      max-width: 820px;
      margin-top: var(--space-3);
    }

    h2 {
      font-size: var(--text-title);
    }

    h3 {
      margin-top: var(--space-5);
      font-size: var(--text-large);
    }

    h4 {
      margin-bottom: 0;
    }

    td {
      vertical-align: top;
    }

    a {
      color: var(--accent);
    }

    img {
      width: 100%;
      border: 1px solid var(--line);
      border-radius: var(--radius);
    }

    pre {
      white-space: pre-wrap;
    }

    code {
      overflow-wrap: anywhere;
    }
  }
</style>
