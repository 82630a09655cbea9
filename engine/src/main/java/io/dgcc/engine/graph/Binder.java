package io.dgcc.engine.graph;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Binding;
import io.dgcc.engine.program.Chopping;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.KeyBinder;
import io.dgcc.engine.program.KeyTemplate;
import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Binds the calls of one batch to their pieces and keys. One thread owns it. */
final class Binder implements Binding {
  /** The source of a variable whose value is in the frame, and in no cell yet. */
  private static final int IN_FRAME = -1;

  private final Pieces pieces;
  private final Graph.Options options;
  private final KeyBinder wholeCalls;
  private final Frame frame = Frame.forBinding();

  /** For each variable of the call being bound, the cell that has its latest value. */
  private int[] sources = {};

  private int call;
  private int rounds;

  Binder(Pieces pieces, Graph.Options options) {
    this.pieces = pieces;
    this.options = options;
    this.wholeCalls = new KeyBinder(pieces.keys, options.compileAfter());
  }

  void bind(int index) {
    call = index;
    Invocation invocation = pieces.calls.get(index);
    Chopping chopping = requireNonNull(invocation.program().chopping());
    Chopping.Cut cut = choose(invocation, chopping);
    // A call that is going to be refused stays whole, so that it undoes itself and meets its errors
    // in order.
    if (cut != null
        && (cut.forecast() == null || options.forecaster().passes(invocation, cut.forecast()))
        && cut(invocation, cut)) {
      listEnding(invocation.program());
    } else {
      wholeCalls.bind(invocation, chopping);
      pieces.add(null, call, 0);
    }
    pieces.end(call, chopping.cost().callNanos());
  }

  private Chopping.@Nullable Cut choose(Invocation invocation, Chopping chopping) {
    Chopping.Cut fine = chopping.cut();
    if (fine == null || options.grain() != Graph.Grain.MEASURED) {
      return options.grain() == Graph.Grain.CALLS ? null : fine;
    }
    if (chopping.cost().wantsCount(options.workers())) {
      int first = pieces.size;
      chopping.cost().counted(cut(invocation, fine) ? pieces.size - first : 1);
      pieces.truncate(first);
    }
    return chopping.cost().paysToCut(options.workers()) ? fine : chopping.cutAtCounter();
  }

  /** Returns false, having added nothing, if the call cannot be unrolled. */
  private boolean cut(Invocation invocation, Chopping.Cut cut) {
    Program program = invocation.program();
    pieces.valueCount = Math.max(pieces.valueCount, program.valueCount());
    pieces.slotCount = Math.max(pieces.slotCount, program.slotCount());
    sources = Ints.ensureCapacity(sources, program.valueCount(), 0);
    Arrays.fill(sources, 0, program.valueCount(), IN_FRAME);
    frame.enter(invocation);
    frame.values = invocation.firstValues();
    rounds = 0;

    int first = pieces.size;
    pieces.checks[call] = cut.checked() ? first : -1;
    try {
      cut.steps().bind(this);
      return true;
    } catch (DbException | Interruption | OutOfMemoryError | StackOverflowError unpredictable) {
      pieces.truncate(first);
      return false;
    }
  }

  private void listEnding(Program program) {
    pieces.endings.add(call);
    pieces.endings.add(pieces.cellLists.size);
    for (int place = 0; place < program.resultPlace(); place++) {
      boolean wanted =
          place < Frame.HIDDEN_VALUES
              ? sources[place] != IN_FRAME
              : program.parameters().get(place - Frame.HIDDEN_VALUES).out();
      if (wanted) {
        pieces.cellLists.add(place);
        pieces.cellLists.add(cellOf(place));
      }
    }
    pieces.cellLists.add(-1);
  }

  @Override
  public Frame frame() {
    return frame;
  }

  @Override
  public void computed(int place) {
    sources[place] = IN_FRAME;
  }

  @Override
  public int piece(PieceTemplate template) {
    int cellStart = pieces.cellLists.size;
    for (int place : template.inputs()) {
      pieces.cellLists.add(cellOf(place));
    }
    int[] outputs = template.outputs();
    for (int place : outputs) {
      cellOf(place);
    }
    int firstOutput = pieces.cells.size;
    pieces.cellLists.add(firstOutput);
    for (int place : outputs) {
      pieces.cells.add(Cells.UNSET, sources[place]);
    }
    int outcome = template.keys().bind(this);
    for (int i = 0; i < outputs.length; i++) {
      sources[outputs[i]] = firstOutput + i;
    }
    pieces.add(template, call, cellStart);
    return outcome;
  }

  private int cellOf(int place) {
    if (sources[place] == IN_FRAME) {
      sources[place] = pieces.cells.add(frame.values[place], Cells.NO_LINK);
    }
    return sources[place];
  }

  @Override
  public void key(KeyTemplate template) {
    template.bind(frame, pieces.keys);
  }

  @Override
  public void round() {
    if (++rounds > Limits.UNROLLED_ROUNDS) {
      throw new Interruption.TooManyRounds();
    }
  }
}
