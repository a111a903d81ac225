using System.Numerics;
using static ImageFilters.Fitting.Painting;

namespace ImageFilters.Fitting;

/// <summary>Photographs a page on a desk with a seeded camera, which is tilted by up to 35 degrees.</summary>
public static class DeskScenes
{
    private const double MostTilt = 35, MostRoll = 20;

    private static readonly string[] Desks = ["wood", "cloth", "clutter", "white"];

    /// <summary>The seed's remainder by 4 chooses wood, cloth, clutter or white.</summary>
    /// <param name="page">What is photographed.</param>
    /// <param name="seed">Of the camera, the desk and the light.</param>
    /// <param name="clutter">Pictures that may lie about.</param>
    /// <param name="longSide">Of the photograph, in pixels.</param>
    /// <param name="shown">The share of the page's width, from its right, that must be in the frame and whose corners are given.</param>
    public static Scene Photograph(RasterImage page, int seed, RasterImage[] clutter, int longSide = 1600, double shown = 1)
    {
        Random random = Randomness.Seeded(seed);
        double aspect = shown * page.Width / page.Height, pixel = longSide / 1600.0;
        (int width, int height) = aspect > 1 ? (longSide, longSide * 3 / 4) : (longSide * 3 / 4, longSide);
        Homography map = PlaceCamera(random, aspect, width, height);
        Homography toDesk = map.Inverse.Then(Affine.Scaling(aspect, 1)).Then(Affine.Rotation(random.Between(0, 180)));
        string desk = Desks[seed % Desks.Length];
        Func<double, double, Vector3> surface = desk switch { "cloth" => Cloth(random), "white" => White(random), _ => Wood(random) };
        var painting = new Painting(width, height, (x, y) =>
        {
            (double across, double down) = toDesk.Apply(x, y);
            return surface(across, down);
        });

        var shadow = new DropShadow(
            pixel * random.Between(-3, 3), pixel * random.Between(-3, 3), pixel * random.Between(3, 9), random.Between(0.15, 0.45));
        for (int count = desk == "clutter" ? 9 : 0; count > 0; count--)
        {
            Affine place = Affine.Scaling(random.Between(0.02, 0.5), random.Between(0.2, 0.5))
                .Then(Affine.Rotation(random.Between(0, 360))).Then(Affine.Shift(0.6, 0)).Then(Affine.Rotation(random.Between(0, 360)))
                .Then(Affine.Scaling(1 / aspect, 1)).Then(Affine.Shift(0.5, 0.5));
            RasterImage plain = RasterImage.FromSamples(1, 1, 3, [.. Enumerable.Range(0, 3).Select(_ => (byte)random.Next(20, 230))]);
            RasterImage thing = count % 2 == 0 && clutter.Length > 0 ? clutter[random.Next(clutter.Length)] : plain;
            painting.Lay(thing, place.Then(map), Vector3.One, shadow);
        }

        Affine toShown = Affine.Shift(shown - 1, 0).Then(Affine.Scaling(1 / shown, 1));
        painting.Lay(page, toShown.Then(map), new Vector3(random.Between(0.92, 0.98)), shadow);
        Light(painting, random);
        return new Scene(painting.ToImage(random, random.Between(1, 4)), desk, [Scene.CornersOf(map)]);
    }

    /// <summary>The map from the unit square to the photograph, by a pinhole camera with a lens of 24 to 35 mm.</summary>
    private static Homography PlaceCamera(Random random, double aspect, int width, int height)
    {
        float focalLength = random.Between(24, 35) / 43.3f * float.Hypot(width, height), heading = random.Between(0, 2 * Math.PI);
        var axis = new Vector3(MathF.Cos(heading), MathF.Sin(heading), 0);
        Matrix4x4 turn = Matrix4x4.CreateRotationZ(float.DegreesToRadians(random.Between(-MostRoll, MostRoll)))
            * Matrix4x4.CreateFromAxisAngle(axis, float.DegreesToRadians(random.Between(0, MostTilt)));
        (float offsetX, float offsetY) = (random.Between(-0.06, 0.06), random.Between(-0.06, 0.06));
        double margin = random.Between(0.02, 0.14);
        for (float distance = 1; ; distance *= 1.02f)
        {
            (double X, double Y) Project(double u, double v)
            {
                Vector3 point = Vector3.Transform(new Vector3((float)(u * aspect) + offsetX, (float)v + offsetY, 0), turn);
                double scale = focalLength / (point.Z + distance);
                return (width / 2.0 + scale * point.X, height / 2.0 + scale * point.Y);
            }

            (double X, double Y)[] corners = [Project(-0.5, -0.5), Project(0.5, -0.5), Project(0.5, 0.5), Project(-0.5, 0.5)];
            if (corners.All(at => Math.Max(Math.Abs(at.X / width - 0.5), Math.Abs(at.Y / height - 0.5)) < 0.5 - margin))
            {
                return Homography.FromUnitSquare(corners);
            }
        }
    }

    /// <summary>Planks with a grain.</summary>
    private static Func<double, double, Vector3> Wood(Random random)
    {
        Vector3 colour = random.Between(90, 225) * new Vector3(1, random.Between(0.62, 0.85), random.Between(0.35, 0.6));
        (float grain, float plank, float rings) = (random.Between(0.1, 0.4), random.Between(0.3, 2), random.Between(20, 70));
        return (x, y) =>
        {
            float streaks = 0.6f * Noise(2 * x, rings * (y + 0.05 * Noise(3 * x, 3 * y))) + 0.4f * Noise(9 * x, 4 * rings * y);
            bool isJoint = Math.Abs(Math.IEEERemainder(y, plank)) < 0.003;
            return colour * (isJoint ? 0.4f : 1 - grain * streaks);
        };
    }

    /// <summary>Checked, striped or mottled, with a weave.</summary>
    private static Func<double, double, Vector3> Cloth(Random random)
    {
        Vector3 AnyColour() => new(random.Between(30, 220), random.Between(30, 220), random.Between(30, 220));
        (Vector3 first, Vector3 second, float period, int pattern) = (AnyColour(), AnyColour(), random.Between(0.04, 0.25), random.Next(3));
        float Stripe(double at) => SoftStep(8 * double.SinPi(2 * at / period));
        return (x, y) =>
        {
            float mottle = SoftStep(8 * (Noise(3 * x / period, 3 * y / period) + Noise(90 * x, 90 * y) - 1));
            float share = pattern switch { 0 => (Stripe(x) + Stripe(y)) / 2, 1 => Stripe(x), _ => mottle };
            return Vector3.Lerp(first, second, share) * (0.85f + 0.3f * Noise(300 * x, 300 * y));
        };
    }

    private static Func<double, double, Vector3> White(Random random)
    {
        Vector3 colour = random.Between(215, 250) * new Vector3(1, random.Between(0.98, 1), random.Between(0.96, 1));
        return (x, y) => colour * (1 - 0.02f * Noise(5 * x, 5 * y));
    }

    /// <summary>A lamp's tint and slope, the lens's vignette, and the shadow of an arm.</summary>
    private static void Light(Painting painting, Random random)
    {
        Vector3 lamp = random.Between(0.75, 1) * new Vector3(random.Between(0.9, 1), 0.96f, random.Between(0.85, 1));
        (float slopeX, float slopeY, float vignette) = (random.Between(-0.2, 0.2), random.Between(-0.2, 0.2), random.Between(0, 0.4));
        (float sine, float cosine) = float.SinCosPi(random.Between(0, 2));
        (float reach, float softness, float depth) = (random.Between(-0.1, 0.35), random.Between(0.01, 0.12), random.Between(0, 0.5));
        painting.Change((column, row, light) =>
        {
            (float x, float y) = ((float)column / painting.Width - 0.5f, (float)row / painting.Height - 0.5f);
            float shade = SoftStep((cosine * x + sine * y - reach + 0.15 * (Noise(3 * x, 3 * y) - 0.5)) / softness);
            return light * lamp * (1 + slopeX * x + slopeY * y - vignette * (x * x + y * y)) * (1 - depth * shade);
        });
    }
}
