package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.phy.Outcome.Abandoned;
import io.chirpwatch.radio.phy.Outcome.Decoded;
import io.chirpwatch.radio.phy.Outcome.Undecoded;
import java.util.Objects;

/**
 * Tells a transmission from its leaks, mirror images and echoes, and from the illusions it causes.
 */
final class Ghosts {
  /**
   * A frame's skirts, and what it leaves once subtracted, are this much weaker and still look like
   * chirps.
   */
  private static final double CANCELLATION_DB = 20;

  private static final double ILLUSION_DB = 15;
  private static final double CLEAR_LEAD_DB = 3;

  private Ghosts() {}

  /** Whether two decoded frames are one transmission. */
  static boolean areCopies(Decoded one, Decoded other) {
    return one.sync().coincidesWith(other.sync())
        && Objects.equals(one.reception().payloadHex(), other.reception().payloadHex());
  }

  /**
   * Whether one outcome is the transmission of which another is only a ghost.
   *
   * @param older whether the first was reached first, which breaks a tie
   */
  static boolean eclipses(Outcome real, Outcome ghost, boolean older) {
    Sync strong = real.sync();
    Sync weak = ghost.sync();
    int stronger = Double.compare(real.powerDbfs(), ghost.powerDbfs());
    boolean louder = stronger > 0 || (stronger == 0 && older);
    if (louder && weak.matches(strong.mirrored())) {
      return true;
    }
    if (ghost instanceof Decoded copy) {
      return louder && real instanceof Decoded original && areCopies(original, copy);
    }
    int further = Integer.compare(progress(real), progress(ghost));
    if (weak.matches(strong)) {
      // The same frame, found twice: keep the attempt that got further.
      return further > 0 || (further == 0 && louder);
    }
    double leadDb = real.powerDbfs() - ghost.powerDbfs();
    boolean headerless = progress(ghost) < 2;
    if (headerless && leadDb > CANCELLATION_DB && covers(real, weak.openingPatch())) {
      return true;
    }
    // Chirps of the same slope make a strong illusion, others a faint one, and none makes a header.
    boolean illusion =
        ghost instanceof Abandoned
            || (headerless && (leadDb > ILLUSION_DB || weak.sweepsAlongWith(strong)));
    if (!weak.coincidesWith(strong) && !(illusion && weak.isInShadowOf(strong))) {
      return false;
    }
    // An abandoned candidate's power is rough, so it yields to any frame, and needs a clear lead.
    if (real instanceof Abandoned) {
      return ghost instanceof Abandoned ? louder : headerless && leadDb > CLEAR_LEAD_DB;
    }
    return louder || ghost instanceof Abandoned;
  }

  private static boolean covers(Outcome outcome, Patch patch) {
    return outcome instanceof Decoded decoded
        ? decoded.reaches(patch)
        : outcome instanceof Undecoded undecoded && undecoded.reception().extent().reaches(patch);
  }

  private static int progress(Outcome outcome) {
    if (outcome instanceof Undecoded undecoded) {
      return undecoded.hasHeader() ? 2 : 1;
    }
    return outcome instanceof Decoded ? 3 : 0;
  }
}
