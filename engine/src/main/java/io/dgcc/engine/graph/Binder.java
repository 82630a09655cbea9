package io.dgcc.engine.graph;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Binding;
import io.dgcc.engine.program.Chopping;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.KeyTemplate;
import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import java.util.Arrays;

/** Binds the calls of one batch to their pieces and keys. One thread owns it; it reads no data. */
final class Binder implements Binding {
  /** The source of a variable whose value is in the frame, and in no cell yet. */
  private static final int IN_FRAME = -1;

  private final Pieces pieces;
  private final Frame frame;

  /** For each variable of the call being bound, the cell that has its latest value. */
  private final int[] sources;

  private int call;
  private int rounds;

  Binder(Pieces pieces, int valueCount) {
    this.pieces = pieces;
    this.frame = Frame.forBinding();

    this.sources = new int[valueCount];
  }

  void bind(int index, Invocation invocation) {
    call = index;
    Chopping chopping = requireNonNull(invocation.program().chopping());
    int first = pieces.size;
    try {
      bind(invocation, chopping.cut());
    } catch (DbException | Interruption | OutOfMemoryError | StackOverflowError unpredictable) {
      pieces.truncate(first);
      bind(invocation, chopping.widest());
    }
  }

  private void bind(Invocation invocation, Chopping.Cut cut) {
    Program program = invocation.program();

    frame.enter(invocation);
    rounds = 0;
    frame.values = invocation.firstValues();
    Arrays.fill(sources, 0, program.valueCount(), IN_FRAME);
    pieces.checks[call] = cut.checked() ? pieces.size : -1;
    cut.steps().bind(this);
    if (cut.whole()) {
      pieces.endings[call] = -1;
      pieces.add(null, call, 0);
      return;
    }
    pieces.endings[call] = pieces.cellLists.size;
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
