package io.chirpwatch.app.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** Someone who uses the dashboard: what they can do, and what they can see. */
public record Visitor(Browser browser, URI home) {
  public static final String ROWS = ".live-table tbody tr";

  /** Loads a page, and waits until its view has been filled. */
  public void open(String address) {
    browser.open(home.resolve(address));
    shown(".view:not(.loading)");
  }

  public String address() {
    return browser.driver().getCurrentUrl();
  }

  public WebElement shown(String selector) {
    browser.until(selector + " to show", () -> browser.find(selector).isDisplayed());
    return browser.find(selector);
  }

  /** Takes the pointer away afterwards, or it would hold a list still. */
  public void click(String selector) {
    shown(selector).click();
    pointAway();
  }

  public void pointAt(String selector) {
    new Actions(browser.driver()).moveToElement(shown(selector)).perform();
  }

  public void pointAway() {
    new Actions(browser.driver()).moveToLocation(0, 0).perform();
  }

  public void press(CharSequence... keys) {
    new Actions(browser.driver()).sendKeys(keys).perform();
  }

  public void tabTo(String selector) {
    for (int presses = 0; !hasFocus(selector); presses++) {
      assertThat(presses).as("presses of Tab to reach %s", selector).isLessThan(40);
      press(Keys.TAB);
    }
  }

  public boolean hasFocus(String selector) {
    return (boolean)
        browser.script("return document.activeElement.matches(arguments[0])", selector);
  }

  public String text(String selector) {
    return (String)
        browser.script("return document.querySelector(arguments[0])?.innerText ?? ''", selector);
  }

  /** Waits until a part of the page holds these words, in this order. */
  public void reads(String selector, String... words) {
    String pattern = "(?s).*\\Q" + String.join("\\E.*\\Q", words) + "\\E.*";
    browser.until(selector + " to match " + pattern, () -> text(selector).matches(pattern));
  }

  /** Waits for a list in which every row holds some text. */
  public void readsInEveryRow(String text) {
    String test =
        """
        const rows = [...document.querySelectorAll(arguments[0])];
        return rows.length > 0 && rows.every(row => row.textContent.includes(arguments[1]));
        """;
    browser.until(text + " in every row", () -> (boolean) browser.script(test, ROWS, text));
  }

  /** Where the first row leads, which tells it from any other. */
  public String firstRow() {
    return (String)
        browser.script("return document.querySelector(arguments[0])?.href", ROWS + " a");
  }

  public void seesANewFirstRow() {
    shown(ROWS);
    String first = firstRow();
    browser.until("a new first row", () -> !first.equals(firstRow()));
  }

  /** Waits until a canvas has more than a few pixels in one of the theme's colours. */
  public void seesInk(String canvas, String color) {
    String css = "var(--" + color + ")";
    browser.until(color + " in " + canvas, () -> browser.pixels(shown(canvas), css) > 30);
  }

  public void assertNoSidewaysScroll() {
    String overhanging =
        """
        return [document.documentElement, ...document.querySelectorAll(".scroll")]
            .filter(box => box.scrollWidth > box.clientWidth).length
        """;
    assertThat(browser.script(overhanging)).as("boxes that scroll in %s", address()).isEqualTo(0L);
  }

  public void assertNoErrorAndNoOtherHost() throws IOException {
    assertThat(browser.errors()).isEmpty();
    assertThat(browser.requests()).isNotEmpty().allMatch(url -> url.startsWith(home.toString()));
  }
}
