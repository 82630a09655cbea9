package io.dgcc.server.copy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.format.Encoder;
import io.dgcc.server.format.RowWriter;
import io.dgcc.server.message.Replies;
import io.dgcc.session.Client;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the messages of a COPY to the client. */
public final class CopyOut implements RowWriter {
  static final String CONTROLS = "\b\f\n\r\t\013";
  static final String CONTROL_LETTERS = "bfnrtv";

  private final CopyOptions options;
  private final List<ResultColumn> columns;
  private final List<Encoder> encoders;
  private final boolean[] alwaysQuoted;
  private boolean signed;

  public CopyOut(CopyOptions options, List<ResultColumn> columns, Client client) {
    this.options = options;
    this.columns = columns;
    encoders =
        columns.stream().map(column -> new Encoder(column.type(), column.type(), client)).toList();
    alwaysQuoted = options.lists(CopyOptions.FORCE_QUOTE, columns);
  }

  public void begin(Replies out) {
    options.announce('H', columns.size(), out);
    if (options.header) {
      out.begin('d');
      for (int i = 0; i < columns.size(); i++) {
        field(i, PgNames.swap(columns.get(i).label()), false, out);
      }
      out.int8('\n').end();
    }
  }

  @Override
  public void write(@Nullable Object[] row, Replies out) {
    out.begin('d');
    if (options.binary) {
      sign(out).int16(encoders.size());
    }
    for (int i = 0; i < encoders.size(); i++) {
      Object value = row[i];
      if (options.binary) {
        encoders.get(i).write(value, true, out);
      } else {
        field(i, value == null ? null : encoders.get(i).text(value), alwaysQuoted[i], out);
      }
    }
    (options.binary ? out : out.int8('\n')).end();
    signed = true;
  }

  public void end(Replies out) {
    if (options.binary) {
      sign(out.begin('d')).int16(-1).end();
    }
    out.empty('c');
  }

  /** Clients expect the binary header in the message of the first row. */
  private Replies sign(Replies out) {
    return signed ? out : out.bytes(CopyOptions.SIGNATURE.getBytes(ISO_8859_1)).int32(0).int32(0);
  }

  private void field(int place, @Nullable String text, boolean quoted, Replies out) {
    if (place > 0) {
      out.int8(options.delimiter);
    }
    if (text == null) {
      out.text(options.nullText);
    } else if (!options.csv) {
      out.text(escaped(text));
    } else {
      out.text(quoted || needsQuotes(text) ? quoted(text) : text);
    }
  }

  private String escaped(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char each = text.charAt(i);
      int control = each < ' ' ? CONTROLS.indexOf(each) : -1;
      if (control >= 0 || each == '\\' || each == options.delimiter) {
        out.append('\\');
      }
      out.append(control >= 0 ? CONTROL_LETTERS.charAt(control) : each);
    }
    return out.toString();
  }

  private boolean needsQuotes(String text) {
    return text.equals(options.nullText)
        || (columns.size() == 1 && text.equals("\\."))
        || text.indexOf(options.delimiter) >= 0
        || text.indexOf(options.quote) >= 0
        || text.indexOf('\n') >= 0
        || text.indexOf('\r') >= 0;
  }

  private String quoted(String text) {
    StringBuilder out = new StringBuilder().append(options.quote);
    for (int i = 0; i < text.length(); i++) {
      char each = text.charAt(i);
      if (each == options.quote || each == options.escape) {
        out.append(options.escape);
      }
      out.append(each);
    }
    return out.append(options.quote).toString();
  }
}
