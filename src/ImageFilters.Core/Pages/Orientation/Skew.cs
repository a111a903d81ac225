using System.Numerics;

namespace ImageFilters;

/// <summary>How far a page's lines are turned: the angle at which the profile of its ink changes most sharply.</summary>
/// <param name="Degrees">Clockwise, from the nearest quarter turn.</param>
/// <param name="Prominence">How many times sharper the profile is there than at most angles.</param>
/// <param name="Length">Of the lines, in the picture's pixels.</param>
/// <param name="RunsDown">The lines are nearer to vertical.</param>
internal readonly record struct Skew(double Degrees, double Prominence, double Length, bool RunsDown)
{
    /// <summary>The search goes a little further, so that a page which is turned by more is not taken for one at the limit.</summary>
    private const double MostDegrees = 17, SearchedDegrees = 19;

    /// <summary>The prominence of ordinary print.</summary>
    private const double Distinct = 3.5;

    private const double CoarseStep = 0.25, FineStep = 0.05;
    private const int CoarsePoints = 12_000, FinePoints = 60_000;

    /// <summary>Bins of the profile to its blur. Coarser ones would favour the angle at which the rows of pixels fall into them.</summary>
    private const int BinsABlur = 3;

    /// <summary>The lines are distinct, and their ends are out of level by enough to see.</summary>
    public bool IsWorthUndoing => Prominence >= 1.6 && Math.Abs(Degrees) >= 0.1 && Length * Math.Abs(double.SinPi(Degrees / 180)) >= 1.5;

    /// <summary>The angle on the paper, where a pixel is so many times as high as it is wide.</summary>
    public double OnPaper(double aspect) => 180 * double.AtanPi(double.TanPi(Degrees / 180) * (RunsDown ? 1 / aspect : aspect));

    public static Skew Measure(ReducedPage page, Paper paper, Map print)
    {
        Dot[] dots = FindDots(page, paper, print);
        if (dots.Length < 100)
        {
            return default;
        }

        // Small print is sharpest under a slight blur, and large or wavy print under a wider one.
        float reach = float.Hypot(page.Grey.Width, page.Grey.Height) / 2, blur = Math.Max(1, reach / 700);
        Dot[] few = Thinned(dots, CoarsePoints);
        Skew rough = Search(few, reach, blur);
        if (rough.Prominence < Distinct && Search(few, reach, 3 * blur) is var wide && wide.Prominence > rough.Prominence)
        {
            (rough, blur) = (wide, 3 * blur);
        }

        dots = rough.RunsDown ? Exchanged(Thinned(dots, FinePoints)) : Thinned(dots, FinePoints);
        double degrees = Refine(dots, rough.Degrees, reach, blur);
        double length = (dots.Max(dot => dot.X) - dots.Min(dot => dot.X)) * page.Factor;

        // Exchanging x and y has mirrored the page, and so the angle.
        return Math.Abs(degrees) > MostDegrees ? default : rough with { Degrees = rough.RunsDown ? -degrees : degrees, Length = length };
    }

    /// <summary>Tries every angle, for lines that run across and for those of a sideways page.</summary>
    private static Skew Search(Dot[] dots, float reach, float blur)
    {
        double[] angles = Around(0, SearchedDegrees, CoarseStep);
        double[] across = Sharpness(dots, angles, reach, blur), down = Sharpness(Exchanged(dots), angles, reach, blur);
        bool runsDown = down.Max() > across.Max();
        double[] scores = runsDown ? down : across;
        (double best, double usual) = (scores.Max(), scores.Order().ElementAt(scores.Length / 2));
        return new Skew(angles[Array.IndexOf(scores, best)], best / usual, Length: 0, runsDown);
    }

    private static double[] Around(double centre, double reach, double step)
    {
        int steps = (int)Math.Round(reach / step);
        return [.. Enumerable.Range(-steps, 2 * steps + 1).Select(index => centre + index * step)];
    }

    /// <summary>
    /// The centre of the peak's upper part. On a curved page the lines have many angles, and which of them is sharpest is chance.
    /// A narrow peak is measured again in finer steps.
    /// </summary>
    private static double Refine(Dot[] dots, double rough, float reach, float blur)
    {
        (double Centre, int Steps) Peak(double[] angles)
        {
            double[] scores = Sharpness(dots, angles, reach, blur);
            double foot = double.Lerp(scores.Min(), scores.Max(), 0.6);
            double[] weights = Array.ConvertAll(scores, score => Math.Max(0, score - foot) + double.Epsilon);
            return (angles.Zip(weights, (angle, weight) => angle * weight).Sum() / weights.Sum(), scores.Count(score => score > foot));
        }

        (double centre, int steps) = Peak(Around(rough, 2.5, CoarseStep / 2));
        return steps > 4 ? centre : Peak(Around(centre, CoarseStep, FineStep)).Centre;
    }

    [MethodImpl(HotLoop)]
    private static Dot[] FindDots(ReducedPage page, Paper paper, Map print)
    {
        float floor = 0.35f * Map.Quantile(print.Indices(), i => paper.Contrast[i], 0.9);
        (Map grey, int side) = (page.Grey, page.GreyPerCell);
        List<Dot> dots = [];
        foreach (int cell in print.Indices())
        {
            (int top, int left, float ground) = (cell / print.Width * side, cell % print.Width * side, Math.Max(1, paper.Ground[cell]));
            for (int y = top; y < Math.Min(top + side, grey.Height); y++)
            {
                for (int x = left; x < Math.Min(left + side, grey.Width); x++)
                {
                    float weight = 1 - grey[y * grey.Width + x] / ground - floor;
                    if (weight > 0)
                    {
                        dots.Add(new Dot(x - grey.Width / 2f, y - grey.Height / 2f, weight));
                    }
                }
            }
        }

        return [.. dots];
    }

    /// <summary>About so many of the dots, by the golden ratio, which falls in step with no pattern of the page.</summary>
    [MethodImpl(HotLoop)]
    private static Dot[] Thinned(Dot[] dots, int count)
    {
        const uint Golden = 0x9E3779B9;
        double limit = (double)count / dots.Length * uint.MaxValue;
        List<Dot> kept = [];
        for (uint i = 0; i < dots.Length; i++)
        {
            if (unchecked(i * Golden) <= limit)
            {
                kept.Add(dots[i]);
            }
        }

        return [.. kept];
    }

    private static Dot[] Exchanged(Dot[] dots) => Array.ConvertAll(dots, dot => new Dot(dot.Y, dot.X, dot.Weight));

    /// <summary>
    /// For each angle, the sum of |slope|^1.5 over the profile, which is blurred by a Gaussian of so many pixels.
    /// With squares, one long line such as the page's edge would outweigh all the print.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static double[] Sharpness(Dot[] dots, double[] angles, float reach, float blur)
    {
        const int Taps = 3 * BinsABlur;
        float scale = BinsABlur / blur, middle = reach * scale + 2 * Taps + 1;
        float[] profile = new float[(int)(2 * middle) + 2 * Lanes.MaxCount];
        float[] slope = [.. Enumerable.Range(0, Taps + 1).Select(tap => tap * MathF.Exp(-0.5f * tap * tap / (BinsABlur * BinsABlur)))];
        double[] scores = new double[angles.Length];
        for (int index = 0; index < angles.Length; index++)
        {
            (float sin, float cos) = float.SinCosPi((float)angles[index] / 180);
            (sin, cos) = (scale * sin, scale * cos);
            Array.Clear(profile);
            foreach (Dot dot in dots)
            {
                float place = middle + cos * dot.Y - sin * dot.X;
                int bin = float.ConvertToIntegerNative<int>(place);
                float upper = (place - bin) * dot.Weight;
                profile[bin] += dot.Weight - upper;
                profile[bin + 1] += upper;
            }

            for (int bin = Taps; bin < 2 * middle - Taps; bin += Vector<float>.Count)
            {
                Vector<float> sum = default;
                for (int tap = 1; tap <= Taps; tap++)
                {
                    sum += slope[tap] * (new Vector<float>(profile, bin + tap) - new Vector<float>(profile, bin - tap));
                }

                scores[index] += Vector.Dot(Vector.Abs(sum), Vector.SquareRoot(Vector.Abs(sum)));
            }
        }

        return scores;
    }

    /// <summary>A pixel of ink, from the page's centre.</summary>
    private readonly record struct Dot(float X, float Y, float Weight);
}
