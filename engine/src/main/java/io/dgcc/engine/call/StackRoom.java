package io.dgcc.engine.call;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.function.IntConsumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Has a caller's stack overflow before the engine is entered, and not half way through a commit,
 * which would stop the database. An application that recurses without end gets there.
 *
 * <p>A JVM checks for a method's whole frame on entry, with one store a page, in compiled code too
 * if that can fall back to the interpreter. So this calls a method with very many unused variables.
 */
public final class StackRoom {
  private static final IntConsumer WIDE = generate("WideFrame", 24 << 10);

  /**
   * Writing to a file may load classes, and reporting its failure runs a logging library. The
   * handle lies in an array so that it is no constant: inlined, the check would vanish or leave its
   * {@code try}.
   */
  private static final MethodHandle[] WIDER = {handleOf(generate("WiderFrame", 64 << 10))};

  private StackRoom() {}

  /**
   * Throws {@link StackOverflowError} unless the stack has room for the engine's own work.
   *
   * @param unknown any number that is not negative, and that the JIT compiler cannot foresee
   */
  public static void demand(int unknown) {
    WIDE.accept(unknown);
  }

  /** Whether the stack has room to write the log too. The argument is as for {@link #demand}. */
  public static boolean allowsFiles(int unknown) {
    try {
      WIDER[0].invokeExact(unknown);
      return true;
    } catch (Throwable tooDeep) {
      return false;
    }
  }

  private static MethodHandle handleOf(IntConsumer frame) {
    try {
      return MethodHandles.lookup()
          .findVirtual(IntConsumer.class, "accept", MethodType.methodType(void.class, int.class))
          .bindTo(frame);
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError("IntConsumer.accept", impossible);
    }
  }

  private static IntConsumer generate(String name, int bytes) {
    ClassWriter type = new ClassWriter(0);
    type.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        "io/dgcc/engine/call/" + name,
        null,
        "java/lang/Object",
        new String[] {"java/util/function/IntConsumer"});
    MethodVisitor make = type.visitMethod(0, "<init>", "()V", null, null);
    make.visitVarInsn(Opcodes.ALOAD, 0);
    make.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    make.visitInsn(Opcodes.RETURN);
    make.visitMaxs(1, 1);
    // The division could fail, and so keeps a way back to the interpreter.
    MethodVisitor accept = type.visitMethod(Opcodes.ACC_PUBLIC, "accept", "(I)V", null, null);
    accept.visitInsn(Opcodes.ICONST_1);
    accept.visitVarInsn(Opcodes.ILOAD, 1);
    accept.visitInsn(Opcodes.ICONST_1);
    accept.visitInsn(Opcodes.IADD);
    accept.visitInsn(Opcodes.IDIV);
    accept.visitInsn(Opcodes.RETURN);
    accept.visitMaxs(3, bytes / Long.BYTES);
    try {
      return (IntConsumer)
          MethodHandles.lookup()
              .defineClass(type.toByteArray())
              .getDeclaredConstructor()
              .newInstance();
    } catch (ReflectiveOperationException impossible) {
      throw new LinkageError("A generated class cannot be made", impossible);
    }
  }
}
