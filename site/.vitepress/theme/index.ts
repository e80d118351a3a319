import Twoslash from "@shikijs/vitepress-twoslash/client";
import "@shikijs/vitepress-twoslash/style.css";
import { withBase, type Theme } from "vitepress";
import DefaultTheme from "vitepress/theme-without-fonts";
import { defineComponent, h, onMounted, onUnmounted, ref } from "vue";
import "./style.css";

interface Script {
  /** Gives what takes it away again. */
  mount(element: HTMLElement): () => void;
}

/** A part of a page that one of the site's own scripts fills. That is loaded only when the part is shown. */
const Live = defineComponent({
  props: { script: { type: String, required: true } },
  setup(props) {
    const element = ref<HTMLElement>();
    let remove: (() => void) | undefined;
    onMounted(async () => {
      try {
        const script = (await import(/* @vite-ignore */ withBase(`/scripts/${props.script}.js`))) as Script;
        if (element.value) remove = script.mount(element.value);
      } catch (error) {
        element.value?.replaceChildren(`This part could not be loaded: ${String(error)}`);
      }
    });
    onUnmounted(() => remove?.());
    return () => h("div", { ref: element, class: props.script }, "Loading…");
  },
});

export default {
  extends: DefaultTheme,
  enhanceApp({ app }) {
    app.use(Twoslash).component("Live", Live);
  },
} satisfies Theme;
