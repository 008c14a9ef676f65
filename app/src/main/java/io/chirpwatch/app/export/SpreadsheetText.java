package io.chirpwatch.app.export;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Keeps text from being taken for a formula, a number or a date, by an apostrophe before it. */
final class SpreadsheetText {
  /** With their full-width forms, which East Asian editions accept. */
  private static final String SIGNS = "=+\\-@\uff1d\uff0b\uff0d\uff20";

  /** An apostrophe gets another, so that taking one away always gives the text back. */
  private static final Pattern ACTIVE =
      Pattern.compile(
          "(?i)['\\t\\r\\n]|[\\s\\p{Z}\\p{Cf}\"]*(?:[#" + SIGNS + "]|(?:true|false) *$)");

  /** Where a cell would begin if the file were split at semicolons or tabs, as in some locales. */
  private static final Pattern INNER_FORMULA =
      Pattern.compile("(?<=[;\\t\\r\\n])(?=[ \"]*[" + SIGNS + "])");

  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\t\\r\\n]]");
  private static final Pattern WORD = Pattern.compile("\\p{L}+");

  /** What may stand among the digits of a number, a date or a time: 1e10, 1dec, Mon 5 pm. */
  private static final Pattern VALUE_WORD =
      Pattern.compile(
          "(?i)[etz]|[ap]m?|jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
              + "|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?"
              + "|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?");

  private static final int MOST_VALUE_WORDS = 3;

  private SpreadsheetText() {}

  static String guarded(String text) {
    String printable = CONTROL.matcher(text).replaceAll("\ufffd");
    boolean guard = ACTIVE.matcher(printable).lookingAt() || mayBeValue(printable);
    return (guard ? "'" : "") + INNER_FORMULA.matcher(printable).replaceAll("'");
  }

  private static boolean mayBeValue(String text) {
    List<String> words =
        WORD.matcher(text).results().limit(MOST_VALUE_WORDS + 1).map(MatchResult::group).toList();
    return words.size() <= MOST_VALUE_WORDS
        && words.stream().allMatch(VALUE_WORD.asMatchPredicate())
        && text.codePoints().anyMatch(Character::isDigit);
  }
}
