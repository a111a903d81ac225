using System.Numerics;

namespace ImageFilters;

/// <summary>A page's pixels of ink, and the projection profile that they give at any angle: the sum of the ink along each line.</summary>
internal sealed class InkProfile
{
    /// <summary>Bins of the profile to its blur. Coarser ones would favour the angle at which the rows of pixels fall into them.</summary>
    private const int BinsABlur = 3;

    /// <summary>What is paler than this share of the darkest tenth of the print is grain, or print from the back.</summary>
    private const float Faintest = 0.35f;

    private readonly Dot[] dots;

    private InkProfile(Dot[] dots, float reach) => (this.dots, Reach) = (dots, reach);

    public int Count => dots.Length;

    /// <summary>Half the page's diagonal, in pixels of <see cref="ReducedPage.Grey"/>.</summary>
    public float Reach { get; }

    /// <summary>From the leftmost ink to the rightmost.</summary>
    public float Width => dots.Max(dot => dot.X) - dots.Min(dot => dot.X);

    /// <summary>The ink in the cells of <paramref name="print"/>, weighted by its darkness and by the cell's value.</summary>
    [MethodImpl(HotLoop)]
    public static InkProfile Of(ReducedPage page, Paper paper, Map print)
    {
        (Map grey, int side, List<int> cells) = (page.Grey, page.GreyPerCell, print.Indices());
        float floor = Faintest * Map.Quantile(cells, i => paper.Contrast[i], 0.9);
        List<Dot> dots = [];
        foreach (int cell in cells)
        {
            (int top, int left, float ground) = (cell / print.Width * side, cell % print.Width * side, Math.Max(1, paper.Ground[cell]));
            for (int y = top; y < Math.Min(top + side, grey.Height); y++)
            {
                for (int x = left; x < Math.Min(left + side, grey.Width); x++)
                {
                    float weight = 1 - grey[y * grey.Width + x] / ground - floor;
                    if (weight > 0)
                    {
                        dots.Add(new Dot(x - grey.Width / 2f, y - grey.Height / 2f, weight * print[cell]));
                    }
                }
            }
        }

        return new InkProfile([.. dots], float.Hypot(grey.Width, grey.Height) / 2);
    }

    /// <summary>About so many of the pixels, by the golden ratio, which falls in step with no pattern of the page.</summary>
    [MethodImpl(HotLoop)]
    public InkProfile Thinned(int count)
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

        return new InkProfile([.. kept], Reach);
    }

    /// <summary>Given a quarter turn, so that the lines which ran down run across, at the same angle.</summary>
    public InkProfile Turned() => new(Array.ConvertAll(dots, dot => new Dot(dot.Y, -dot.X, dot.Weight)), Reach);

    /// <summary>
    /// For each angle, the sum of |slope|^1.5 over the profile, which is blurred by a Gaussian of so many pixels.
    /// With squares, one long line such as the page's edge would outweigh all the print.
    /// </summary>
    [MethodImpl(HotLoop)]
    public double[] Sharpness(double[] angles, float blur)
    {
        const int Taps = 3 * BinsABlur;
        float scale = BinsABlur / blur, middle = Reach * scale + 2 * Taps + 1;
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
                float position = middle + cos * dot.Y - sin * dot.X;
                int bin = float.ConvertToIntegerNative<int>(position);
                float upper = (position - bin) * dot.Weight;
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
