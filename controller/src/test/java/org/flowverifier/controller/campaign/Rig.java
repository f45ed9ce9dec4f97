package org.flowverifier.controller.campaign;

/** The campaign's rigs. The cheap ones have the larger shares of the seeds. */
enum Rig {
    TUBE(0.42),
    CHAMBER(0.12),
    PISTON(0.28),
    TANK(0.18);

    private final double share;

    Rig(double share) {
        this.share = share;
    }

    static Rig draw(SeededRandom random) {
        double left = random.between(0, 1);
        for (Rig rig : values()) {
            left -= rig.share;
            if (left < 0) {
                return rig;
            }
        }
        return TUBE;
    }
}
