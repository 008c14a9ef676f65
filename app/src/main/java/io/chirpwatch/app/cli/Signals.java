package io.chirpwatch.app.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Handles signals through {@code sun.misc.Signal}. The JDK exports that class for this use, but
 * javac warns at each mention of it, with no way to suppress the warning; hence the reflection.
 */
final class Signals {
  private Signals() {}

  /** Runs an action at each signal of this name, and returns what restores the former handler. */
  static Runnable handle(String name, Runnable action) {
    try {
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              Class.forName("sun.misc.SignalHandler"),
              MethodHandles.dropArguments(run, 0, Object.class));
      Object former = install(name, handler);
      return () -> install(name, former);
    } catch (ReflectiveOperationException e) {
      throw unsupported(name, e);
    }
  }

  private static Object install(String name, Object handler) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      return signal
          .getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
          .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    } catch (ReflectiveOperationException e) {
      throw unsupported(name, e);
    }
  }

  private static IllegalStateException unsupported(String name, Exception cause) {
    return new IllegalStateException("this JVM cannot handle SIG" + name, cause);
  }
}
