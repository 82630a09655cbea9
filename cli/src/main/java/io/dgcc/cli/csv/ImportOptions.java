package io.dgcc.cli.csv;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What the user may say about a file, to settle what the file itself does not. */
public final class ImportOptions {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding, if it is not UTF-8, UTF-16 or Windows-1252.")
  public @Nullable String encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      converter = Delimiter.class,
      description = "A character, or tab. Comma, semicolon, tab and | are found without it.")
  @Nullable Character delimiter;

  @Option(names = "--skip", paramLabel = "N", description = "The number of lines above the header.")
  @Nullable Integer skip;

  @Option(
      names = "--skip-last",
      paramLabel = "N",
      description = "The number of rows below the data, such as totals.")
  @Nullable Integer skipLast;

  @Option(
      names = "--no-header",
      description = "The file has no header; its columns are in the table's order.")
  boolean noHeader;

  @Option(names = "--decimal", paramLabel = "point|comma", description = "The decimal mark.")
  NumberText.@Nullable Mark decimal;

  @Option(
      names = "--date-format",
      paramLabel = "FORMAT",
      description = "How dates are spelled, such as dd/mm/yyyy or m/d/yy. It may be repeated.")
  List<String> dateFormats = new ArrayList<>();

  @Option(
      names = "--null",
      paramLabel = "TEXT",
      description = "A text that stands for NULL, as an empty field does.")
  @Nullable String nullText;

  @Option(
      names = "--text",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns that a new table keeps as text; * is all.")
  List<String> textColumns = new ArrayList<>();

  @Option(
      names = "--number",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns of numbers whose currency, %% or unit is dropped.")
  List<String> numberColumns = new ArrayList<>();

  @Option(
      names = "--fraction",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns in which 5%% is 0.05.")
  List<String> fractionColumns = new ArrayList<>();

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns of the file to leave out.")
  List<String> ignoredColumns = new ArrayList<>();

  @Option(
      names = "--keep-spaces",
      description = "Keeps the spaces around a text that is not in quotes.")
  boolean keepSpaces;

  /** An option with a column's name, as it is typed. A comma would start another name. */
  static String naming(String option, String column) {
    return typed(option, column.replace(",", ""));
  }

  /** An option with its value, in quotes if a shell needs them. */
  static String typed(String option, String value) {
    return option
        + " "
        + (value.matches("[\\p{L}\\d_./%-]+") ? value : "'" + value.replace("'", "'\\''") + "'");
  }

  /** Reads the value of {@code --delimiter}. */
  public static final class Delimiter implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      if (text.equalsIgnoreCase("tab") || text.equals("\\t")) {
        return '\t';
      } else if (text.length() != 1
          || "\"\r\n\\".contains(text)
          || Character.isLetterOrDigit(text.charAt(0))) {
        throw new TypeConversionException(
            "it must be tab, or one sign other than a quote or a backslash");
      }
      return text.charAt(0);
    }
  }
}
