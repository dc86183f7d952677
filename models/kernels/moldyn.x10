// expect: verified
// prove: verified --param N,T
import x10.array.Array_2;

/**
 * Lennard-Jones particles in a plane, with one activity for each. Activity i computes the forces
 * between particle i and the later ones into row i, and then gathers column i.
 */
public class moldyn {
    static val N = 3;
    static val T = 2;
    static val STEP = 0.01;
    static val CUTOFF = 6.25;
    static val TEMPERATURE = 0.7;

    static class Particle {
        var x:Double;
        var y:Double;
        var vx:Double = 0.1;
        var vy:Double = -0.1;

        def this(x:Double, y:Double) {
            this.x = x;
            this.y = y;
        }

        def move() {
            x += STEP * vx;
            y += STEP * vy;
        }

        def accelerate(fx:Double, fy:Double) {
            vx += STEP * fx;
            vy += STEP * fy;
        }

        def rescale(factor:Double) {
            vx *= factor;
            vy *= factor;
        }

        def energy() = (vx * vx + vy * vy) / 2;
    }

    public static def main(args:Rail[String]) {
        val particles = new Rail[Particle](N, (i:Long) => new Particle(1.1 * (i / 2), 1.1 * (i % 2)));
        val fx = new Array_2[Double](N, N);
        val fy = new Array_2[Double](N, N);
        var factor:Double = 1;

        clocked finish for (i in 0..(N-1)) clocked async {
            val mine = particles(i);
            for (t in 0..(T-1)) {
                mine.move();
                Clock.advanceAll();

                for (j in 0..(N-1)) fx(i, j) = fy(i, j) = 0.0;
                for (j in (i+1)..(N-1)) {
                    val dx = mine.x - particles(j).x;
                    val dy = mine.y - particles(j).y;
                    val square = dx * dx + dy * dy;
                    if (square < CUTOFF) {
                        val strength = (48 * Math.pow(square, -6.0) - 24 * Math.pow(square, -3.0)) / square;
                        fx(i, i) += strength * dx;
                        fy(i, i) += strength * dy;
                        fx(i, j) -= strength * dx;
                        fy(i, j) -= strength * dy;
                    }
                }
                Clock.advanceAll();

                for (k in 0..i) mine.accelerate(fx(k, i), fy(k, i));
                Clock.advanceAll();

                if (i == 0) {
                    var kinetic:Double = 0;
                    for (particle in particles) kinetic += particle.energy();
                    factor = Math.sqrt(TEMPERATURE * N / kinetic);
                }
                Clock.advanceAll();

                mine.rescale(factor);
            }
        }
    }
}
