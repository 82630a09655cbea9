package io.dgcc.server.operation;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dml;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.ParsedStatement;
import io.dgcc.server.backend.Result;
import io.dgcc.server.backend.Task;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.format.Decoder;
import io.dgcc.session.Command;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells what kind of statement a text is. */
public final class Operations {
  private Operations() {}

  /**
   * Prepares a statement, or with null an empty one. A declared type is null where it should be
   * inferred.
   */
  public static ParsedStatement prepare(
      @Nullable PgStatement text,
      List<@Nullable Decoder> declared,
      int sizeBytes,
      Backend backend) {
    return new ParsedStatement(
        text,
        declared,
        sizeBytes,
        backend.client,
        () -> text == null ? doing("", () -> {}) : of(text, declared, backend));
  }

  @CanIgnoreReturnValue
  public static Operation of(PgStatement text, List<@Nullable Decoder> declared, Backend backend) {
    return switch (text.word(0)) {
      case "CALL" -> Calls.of(text, declared, false, backend);
      case "SELECT" -> {
        PgStatement.Call call = text.asCall();
        yield call == null ? plain(text, backend) : Calls.ofQuery(text, call, declared, backend);
      }
      case "SET" -> SettingStatements.set(text, backend);
      case "RESET" -> SettingStatements.reset(text, backend);
      case "SHOW" -> SettingStatements.show(text, backend);
      case "DISCARD" -> SettingStatements.discard(text, backend);
      case "PREPARE" -> PreparedStatements.prepare(text, backend);
      case "EXECUTE" -> PreparedStatements.execute(text, backend);
      case "DEALLOCATE" -> PreparedStatements.deallocate(text, backend);
      case "DECLARE" -> CursorStatements.declare(text, backend);
      case "FETCH", "MOVE" -> CursorStatements.fetch(text, backend);
      case "CLOSE" -> CursorStatements.close(text, backend);
      case "COPY" -> new Copying(text, backend);
      // Pools send it, and nobody can be listening.
      case "UNLISTEN" -> doing("UNLISTEN", () -> {});
      default -> plain(text, backend);
    };
  }

  /** A statement that dgcc's own parser reads. */
  static Operation plain(PgStatement text, Backend backend) {
    Command command = command(text, backend);
    if (command.prepared().statement() instanceof Dml
        || (command.isQuery() && command.control() == null)) {
      return new Planned(command, text, false, backend);
    }
    Control control = command.control();
    Operation own = control == null ? null : TransactionStatements.of(control, text, backend);
    return own == null ? new Blocking(command, text, backend) : own;
  }

  /** The command, whose arguments are literals of the text unless it has parameters. */
  static Command command(PgStatement text, Backend backend) {
    return text.parameterCount() == 0
        ? backend.shape(text.sql())
        : new Command(backend.client.prepare(text.sql()), new Object[0]);
  }

  /** A statement that does something at once, and gives only its tag. */
  static Operation doing(String tag, Runnable work) {
    return answering(
        () -> {
          work.run();
          return Result.of(tag);
        });
  }

  static Operation answering(Supplier<Result> work) {
    return (arguments, alone) -> Task.done(work.get());
  }
}
