// Which views are offered, and which is shown.

import { find } from "./dom.js";

const tabs = [...find("#tabs").children];
let selected = tabs[0];
const [automataTab, llTab, ...lrTabs] = ["automata", "table", "item-sets", "actions-gotos"].map((id) =>
  find(`[aria-controls="${id}"]`),
);

/** Any context-free grammar has the LR views, and they come first if they are its method's. @param {Outline} outline */
export function arrangeTabs(outline) {
  const hasLr = outline.class === "context-free";
  for (const tab of lrTabs) tab.hidden = !hasLr;
  if (!hasLr && lrTabs.some((tab) => tab === selected)) selected = llTab;
  if (outline.method === "lr") llTab.before(...lrTabs);
  else llTab.after(...lrTabs);
}

/** A `.pda` file has only the Automata view. @param {boolean} isAutomaton */
export function arrangeFrame(isAutomaton) {
  if (isAutomaton === find("#show-export").hidden) return;
  for (const tab of tabs) tab.toggleAttribute("hidden", isAutomaton && tab !== automataTab);
  find("#show-export").hidden = isAutomaton;
  find("#upper-title").textContent = isAutomaton ? "Automaton" : "Grammar";
  selected = isAutomaton ? automataTab : tabs[0];
}

/** @param {boolean} isAnalysed without which only the first view has anything to show */
export function showTab(isAnalysed) {
  const isBlocked = !isAnalysed && selected !== tabs[0];
  find("#no-analysis").hidden = !isBlocked;
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === selected);
    find(`#${tab.getAttribute("aria-controls")}`).hidden = tab !== selected || isBlocked;
  }
}

export const openParserView = () => find('[aria-controls="parser"]').click();

/** Whether the view has the stepping buttons. */
export const hasControls = () => [tabs[0], automataTab].includes(selected);

/** @param {() => void} watcher told whenever a tab is chosen */
export function watchTabs(watcher) {
  for (const tab of tabs) {
    tab.addEventListener("click", () => {
      selected = tab;
      watcher();
    });
  }
}
