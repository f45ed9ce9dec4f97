package org.flowverifier.controller.logs;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flowverifier.metrology.units.Dimension;
import org.flowverifier.metrology.units.Unit;

/** A unit and its position in a heading, which is either in brackets or in the last words. */
record UnitSpan(Unit unit, int start, int end) {
    private static final Pattern IN_BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]+)[)\\]]");
    /** Matches one item of a list in brackets. A comma between digits is a decimal comma. */
    private static final Pattern ITEM = Pattern.compile("(?:[^,;]|(?<=\\d),(?=\\d))+");

    private static final Pattern LEAD = Pattern.compile("\\s*(?:in\\s+(?=\\S))?[\\d.,/\\s-]*");
    private static final Pattern WORD = Pattern.compile("[^\\s,/]+");
    private static final Pattern NUMBER_ON_UNIT = Pattern.compile("[\\d.]+(?=\\p{L}{2})");
    private static final Pattern ENDS_IN_BRACKET = Pattern.compile("[)\\]]\\W*$");
    private static final int MAX_WORDS = 4;

    /** Finds all units in a heading. The last one is the column's unit. */
    static List<UnitSpan> findAll(String text) {
        List<UnitSpan> found = new ArrayList<>();
        for (MatchResult bracket : IN_BRACKETS.matcher(text).results().toList()) {
            Matcher item = ITEM.matcher(text).region(bracket.start(1), bracket.end(1));
            while (item.find()) {
                Matcher lead = LEAD.matcher(text).region(item.start(), item.end());
                int afterLead = lead.lookingAt() ? lead.end() : item.start();
                at(text, item.start(), item.end())
                        .or(() -> at(text, afterLead, item.end()))
                        .ifPresent(found::add);
            }
        }
        Optional<UnitSpan> last = ENDS_IN_BRACKET.matcher(text).find() ? Optional.empty() : inLastWords(text);
        last.ifPresent(found::add);
        // If more label text follows, a single letter in brackets is more likely a channel name than a unit.
        return found.stream()
                .filter(span -> span.end - span.start > 1
                        || text.substring(span.end).matches("\\W*|\\W*[(\\[].*")
                        || text.matches("(?is)t.*"))
                .toList();
    }

    static Optional<UnitSpan> inLastWords(String text) {
        List<MatchResult> words = WORD.matcher(text).results().toList();
        if (words.isEmpty()) {
            return Optional.empty();
        }
        MatchResult last = words.get(words.size() - 1);
        for (int count = Math.min(MAX_WORDS, words.size()); count > 1; count--) {
            List<MatchResult> run = words.subList(words.size() - count, words.size());
            Optional<Unit> unit = joined(run.stream().map(MatchResult::group).toList());
            if (unit.isPresent()) {
                return Optional.of(new UnitSpan(unit.get(), run.get(0).start(), last.end()));
            }
        }
        Matcher number = NUMBER_ON_UNIT.matcher(text).region(last.start(), last.end());
        int degree = last.group().indexOf('°');
        boolean channel = last.group().matches("(?i)[CF]") && !text.matches("(?is)t.*|.*(temp|wall).*");
        return channel
                ? Optional.empty()
                : at(text, number.lookingAt() ? number.end() : last.start() + Math.max(0, degree), last.end());
    }

    /** Reads several words as one unit: mL min, g per cm3, Pa s, milli bar. */
    private static Optional<Unit> joined(List<String> words) {
        String top = String.join("", words.subList(0, words.size() - 1));
        String bottom = words.get(words.size() - 1);
        // A single letter may be either a label or a prefix, so it is not joined to the next word.
        boolean lone = words.get(0).length() == 1;
        boolean quotient =
                words.size() == 2 || (words.size() == 3 && words.get(1).matches("(?i)per|pro"));
        return Stream.of(
                        lone && !quotient ? "" : top + "/" + bottom,
                        lone && !(quotient && words.size() == 3) ? "" : top + bottom)
                .map(Unit::find)
                .flatMap(Optional::stream)
                .filter(unit -> unit.dimension() != Dimension.WAVENUMBER)
                .findFirst();
    }

    private static Optional<UnitSpan> at(String text, int from, int to) {
        String part = text.substring(from, to);
        int start = from + part.length() - part.stripLeading().length();
        return Unit.find(part)
                .map(unit -> new UnitSpan(unit, start, start + part.strip().length()));
    }
}
