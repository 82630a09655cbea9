package io.dgcc.session;

import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.Rows;
import io.dgcc.engine.schedule.Session;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.prepare.Prepared;
import io.dgcc.session.script.ScriptFile;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** Runs the commands of one JDBC statement, under its limits. Any thread may cancel them. */
public final class Runner {
  private static final int SCRIPT_DEPTH = 16;
  private static final int NOTES_KEPT = 16;
  private static final AtomicReferenceFieldUpdater<Runner, @Nullable Call> RUNNING =
      AtomicReferenceFieldUpdater.newUpdater(Runner.class, Call.class, "running");

  private final Client client;
  private final Session session;
  private long timeoutMillis;
  private long maxRows;
  private int fetchSize;
  private int scriptDepth;
  private volatile @Nullable Call running;
  private volatile boolean cancelled;
  private List<String> notes = List.of();
  private long lastCount;

  public Runner(Client client) {
    this.client = client;
    this.session = client.session();
  }

  public Client client() {
    return client;
  }

  public long timeoutMillis() {
    return timeoutMillis;
  }

  public void timeoutMillis(long millis) {
    timeoutMillis = millis;
  }

  public long maxRows() {
    return maxRows;
  }

  public void maxRows(long rows) {
    maxRows = rows;
  }

  /** Lets a large result of a snapshot come so many rows at a time, or with 0 whole. */
  public void fetchSize(int rows) {
    fetchSize = rows;
  }

  /** Begins an execution, which an earlier {@link #cancel} does not touch. */
  public void begin() {
    if (cancelled) {
      cancelled = false;
    }
    clearNotes();
  }

  /** What the user should know of this execution, such as an encoding that was guessed. */
  public List<String> notes() {
    return notes;
  }

  public void clearNotes() {
    if (!notes.isEmpty()) {
      notes = List.of();
    }
  }

  void note(String text) {
    if (notes.size() < NOTES_KEPT) {
      notes = ImmutableList.<String>builder().addAll(notes).add(text).build();
    }
  }

  /** Fails the call that is running, and the later ones of this execution. */
  public void cancel() {
    cancelled = true;
    Call call = running;
    if (call != null) {
      call.cancel();
    }
  }

  public boolean isCancelled() {
    return cancelled;
  }

  /** Makes the call for a command that is no {@link Command#control}. */
  public Call newCall(Command command, boolean keepInsertedRows) {
    Prepared prepared = command.prepared();
    TemporaryTables temporary = client.temporaryTables();
    if (temporary != null) {
      temporary.beforeStatement(prepared.statement());
    }
    Call call =
        new Call(
            prepared.readsVariables() ? prepared.with(session.profile().variables()) : prepared,
            command.arguments());

    if (maxRows > 0 && scriptDepth == 0 && !keepInsertedRows) {
      call.maxRows(maxRows);
    }
    long lockWaitMillis =
        command.prepared().statement() instanceof Dml.Query query
                && query.locking() != null
                && query.locking().waitSeconds() != null
            ? (long) (query.locking().waitSeconds().doubleValue() * 1_000)
            : -1;
    int rowsAtOnce = scriptDepth == 0 && !keepInsertedRows ? fetchSize : 0;
    if (timeoutMillis > 0 || lockWaitMillis >= 0 || rowsAtOnce > 0) {
      call.options(new Call.Options(timeoutMillis, lockWaitMillis, rowsAtOnce));
    }
    if (keepInsertedRows) {
      call.keepInsertedRows();
    }
    if (TemporaryTables.keepsTransaction(prepared.statement(), session)) {
      call.keepTransaction();
    }
    return call;
  }

  /** Runs a command that is no {@link Command#control}, and returns its answered call. */
  @CanIgnoreReturnValue
  public Call call(Command command, boolean keepInsertedRows) {
    Call call =
        newCall(
            command.prepared().readsCsv() ? CsvRead.inlined(this, command) : command,
            keepInsertedRows);
    running = call;
    if (cancelled) {
      call.cancel();
    }
    try {
      session.execute(call);
    } finally {
      // An idle statement must not keep a dropped table alive.
      RUNNING.lazySet(this, null);
    }
    if (call.program().kind() == Program.Kind.DEFINITION) {
      defined(command, call);
    }
    return call;
  }

  private void defined(Command command, Call call) {
    if (!call.keepsTransaction()) {
      client.transactions().commit();
    }
    TemporaryTables temporary = client.temporaryTables();
    if (temporary != null) {
      temporary.defined(command.prepared().statement(), call.program().catalog());
    }
  }

  /** Carries out a {@link Command#control}, and returns its rows if it has any. */
  @CanIgnoreReturnValue
  public @Nullable Rows control(Control control, @Nullable Object[] arguments) {
    return new Controls(this, arguments).run(control);
  }

  /** The update count of a control that has run a statement in its own place. */
  public long countOf(Control control) {
    return control instanceof Control.ExecuteImmediate ? lastCount : 0;
  }

  /** Runs one statement, and drops its results. */
  void run(String sql) {
    lastCount = 0;
    Command command = Command.of(client, sql);
    Control control = command.control();
    if (control == null) {
      lastCount = call(command, false).updateCount();
    } else {
      control(control, command.arguments());
    }
  }

  /** Runs statements until one fails, and drops their results. */
  void script(ScriptFile script) {
    nested(() -> script.forEach(this::run));
  }

  /** Runs statements on behalf of another. */
  void nested(Runnable statements) {
    if (scriptDepth == SCRIPT_DEPTH) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "Scripts run one another more than " + SCRIPT_DEPTH + " deep");
    }
    scriptDepth++;
    try {
      statements.run();
    } finally {
      scriptDepth--;
    }
  }

  /** A failure of one statement among several, which says where that statement is. */
  public static DbException within(DbException failure, ScriptSplitter.Part part, String source) {
    String place =
        (failure.line() > 0 ? " of" : ", in")
            + " the statement that starts on line "
            + part.line()
            + " of "
            + source;
    return new DbException(failure.sqlState(), failure.getMessage() + place, failure.getCause());
  }
}
