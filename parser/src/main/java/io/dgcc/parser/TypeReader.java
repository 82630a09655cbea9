package io.dgcc.parser;

import com.google.common.math.LongMath;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.dgcc.parser.ast.TypeName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads a type's name and arguments, without judging whether there is such a type. */
final class TypeReader {
  private static final String SIZE_UNITS = "KMGTP";
  private static final int SIZE_UNIT_BITS = 10;

  private final Grammar in;
  private @Nullable Long precision;
  private @Nullable Integer scale;
  private boolean beforeAlias;

  TypeReader(Grammar in) {
    this.in = in;
  }

  static boolean isIntervalField(String word) {
    return switch (word) {
      case "YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND" -> true;
      default -> false;
    };
  }

  /** The type after {@code ::}, where the next word may be an alias. */
  TypeName afterColons() {
    beforeAlias = true;
    return type();
  }

  TypeName type() {
    SqlParserPos pos = in.nextPos();

    in.refuse("Type GEOMETRY", "GEOMETRY");
    in.refuse("ARRAY without a type for its elements", "ARRAY");
    if (!in.atName() && !in.atAny("NULL", "ROW")) {
      throw in.unexpected("a type");
    }
    String schema = schema();
    List<String> labels = new ArrayList<>();
    boolean row = in.accept("ROW");
    List<TypeName.Field> fields = row ? fields() : List.of();
    String name = row ? "ROW" : in.accept("INTERVAL") ? intervalName() : name(labels);
    List<OptionalInt> lengths = new ArrayList<>();
    while (in.accept("ARRAY") || in.at("[")) {
      in.enter();
      OptionalInt length = OptionalInt.empty();
      if (in.accept("[")) {
        length = in.at("]") ? length : OptionalInt.of(count());
        in.expect("]");
      }
      lengths.add(length);
    }
    for (int i = 0; i < lengths.size(); i++) {
      in.leave();
    }
    return new TypeName(
        pos.plus(in.getPos()), schema, name, precision, scale, labels, lengths, fields);
  }

  private List<TypeName.Field> fields() {
    List<TypeName.Field> fields = new ArrayList<>();
    in.enter();
    in.expect("(");
    while (fields.isEmpty() ? !in.at(")") : in.accept(",")) {
      fields.add(new TypeName.Field(in.SimpleIdentifier().getSimple(), new TypeReader(in).type()));
    }
    in.expect(")");
    in.leave();
    return fields;
  }

  private @Nullable String schema() {
    if (!in.getToken(2).word.equals(".") || !in.isName(in.getToken(3))) {
      return null;
    }
    String schema = in.getNextToken().image;
    in.expect(".");
    return schema;
  }

  /** An interval's fields, as after the string of its literal. */
  TypeName interval() {
    return intervalFrom(field());
  }

  /** An interval's fields, the first of which was just read. */
  TypeName intervalFrom(String first) {
    SqlParserPos pos = in.getPos();
    String name = intervalName(first);
    return new TypeName(pos.plus(in.getPos()), null, name, precision, scale, List.of(), List.of());
  }

  /** Reads what a time's type says of its zone, and gives it with a leading space. */
  String zone() {
    if (in.accept("WITH", "TIME", "ZONE")) {
      return " WITH TIME ZONE";
    }
    return in.accept("WITHOUT", "TIME", "ZONE") ? " WITHOUT TIME ZONE" : "";
  }

  private String name(List<String> labels) {
    StringBuilder name = new StringBuilder(in.getNextToken().image);
    String first = in.getToken(0).word;
    if (first.equals("NATIONAL") && in.atAny("CHAR", "CHARACTER")) {
      first = in.getNextToken().word;
      name.append(' ').append(first);
    }
    switch (first) {
      case "CHAR", "CHARACTER", "NCHAR", "BINARY", "BIT" -> {
        more(name, "VARYING");
        more(name, "LARGE", "OBJECT");
      }
      case "DOUBLE" -> more(name, "PRECISION");
      case "LONG" -> more(name, "RAW");
      default -> {}
    }
    if (first.equals("ENUM")) {
      in.expect("(");
      do {
        labels.add(new LiteralReader(in).text());
      } while (in.accept(","));
      in.expect(")");
    } else {
      arguments();
    }
    if (!beforeAlias) {
      more(name, "UNSIGNED");
    }
    if (in.accept("FOR", "BIT", "DATA")) {
      return "VARBINARY";
    }
    return first.equals("TIME") || first.equals("TIMESTAMP")
        ? first.concat(zone())
        : name.toString();
  }

  private void more(StringBuilder name, String... words) {
    if (in.accept(words)) {
      name.append(' ').append(String.join(" ", words));
    }
  }

  private void arguments() {
    if (in.accept("(")) {
      precision = in.accept("MAX") ? null : (Long) (in.accept("-") ? -size() : size());
      in.acceptAny("CHAR", "CHARACTERS", "BYTE", "OCTETS");
      if (in.accept(",")) {
        scale = in.accept("-") ? -count() : count();
      }
      in.expect(")");
    }
  }

  private int count() {
    return Ints.saturatedCast(size());
  }

  /** A whole number, perhaps with K, M, G, T or P after it. */
  private long size() {
    String text = in.getToken(1).image.toUpperCase(Locale.ROOT);
    int unit = text.isEmpty() ? -1 : SIZE_UNITS.indexOf(text.charAt(text.length() - 1));
    String digits = unit < 0 ? text : text.substring(0, text.length() - 1);
    if (!in.atKind(GrammarConstants.NUMBER) || !LiteralReader.isDigits(digits)) {
      throw in.unexpected("a whole number");
    }
    in.getNextToken();
    if (unit < 0 && in.word().length() == 1 && SIZE_UNITS.contains(in.word())) {
      unit = SIZE_UNITS.indexOf(in.getNextToken().word);
    }
    Long number = Longs.tryParse(digits);
    return number == null
        ? Long.MAX_VALUE
        : LongMath.saturatedMultiply(number, 1L << ((unit + 1) * SIZE_UNIT_BITS));
  }

  private String intervalName() {
    return intervalName(field());
  }

  private String intervalName(String first) {
    arguments();
    if (!in.accept("TO")) {
      return "INTERVAL " + first;
    }
    String last = field();
    if (last.equals("SECOND") && in.accept("(")) {
      scale = count();
      in.expect(")");
    }
    return "INTERVAL " + first + " TO " + last;
  }

  private String field() {
    if (!isIntervalField(in.word())) {
      throw in.unexpected("YEAR, MONTH, DAY, HOUR, MINUTE or SECOND");
    }
    return in.getNextToken().word;
  }
}
