namespace ImageFilters;

/// <summary>How far a page's lines are turned: the angle at which the projection profile of its ink changes most sharply.</summary>
/// <param name="Degrees">Clockwise, from the nearest quarter turn.</param>
/// <param name="Prominence">How many times sharper the profile is there than at most angles.</param>
/// <param name="RunsDown">The lines are nearer to vertical.</param>
internal readonly record struct Skew(double Degrees, double Prominence, bool RunsDown)
{
    /// <summary>The prominence of ordinary print.</summary>
    public const double Distinct = 3.5;

    /// <summary>The search goes a little further, so that a page which is turned by more is not taken for one at the limit.</summary>
    private const double MostDegrees = 17, SearchedDegrees = 19;

    /// <summary>Handwriting reaches the first prominence. A smaller angle, or fewer pixels from end to end, cannot be seen.</summary>
    private const double LeastProminence = 1.6, LeastDegrees = 0.1, LeastRise = 1.5;

    /// <summary>Ragged columns and barcodes make the best angle of a straight page stray a little, but gain less than this by it.</summary>
    public const double LeastGain = 1.02;

    private const double CoarseStep = 0.25, FineStep = 0.05;
    private const int FewestPoints = 100, CoarsePoints = 12_000, FinePoints = 60_000;

    /// <summary>Lines have a peak of their own where the profile is so many times sharper than so many coarse steps to each side.</summary>
    private const double PeakRatio = 1.25;
    private const int PeakSteps = 6;

    /// <summary>Of the lines, in the picture's pixels.</summary>
    public double Length { get; private init; }

    /// <summary>How many times sharper the profiles across and down are together at this angle than on the page as it lies.</summary>
    public double Gain { get; private init; }

    /// <summary>The same for the profile at a right angle to the lines alone.</summary>
    public double CrossGain { get; private init; }

    /// <summary>Other lines stand at a right angle to these, as in a table or a frame.</summary>
    public bool HasRightAngles { get; private init; }

    /// <summary>The strength of the lines that are exactly level or plumb, as a share of these lines'.</summary>
    public double LevelShare { get; private init; }

    /// <summary>
    /// The lines are distinct, their ends are out of level by enough to see, and the page would be the straighter for it.
    /// </summary>
    public bool IsWorthUndoing =>
        Prominence >= LeastProminence && Math.Abs(Degrees) >= LeastDegrees && RiseFrom(0) >= LeastRise && Gain > LeastGain;

    /// <summary>By how many pixels a line's far end would move if it lay at another angle.</summary>
    public double RiseFrom(double degrees) => Length * Math.Abs(double.SinPi((Degrees - degrees) / 180));

    /// <summary>The angle on the paper, where a pixel is so many times as high as it is wide.</summary>
    public double OnPaper(double aspect) => 180 * double.AtanPi(double.TanPi(Degrees / 180) * (RunsDown ? 1 / aspect : aspect));

    public static Skew Measure(ReducedPage page, Paper paper, Map print)
    {
        var ink = InkProfile.Of(page, paper, print);
        if (ink.Count < FewestPoints)
        {
            return default;
        }

        // Small print is sharpest under a slight blur, and large or wavy print under a wider one.
        const float ReachPerBlur = 700, Wider = 3;
        float blur = Math.Max(1, ink.Reach / ReachPerBlur);
        InkProfile few = ink.Thinned(CoarsePoints), many = ink.Thinned(FinePoints);
        Skew rough = Search(few, blur);
        if (rough.Prominence < Distinct && Search(few, Wider * blur) is var wide && wide.Prominence > rough.Prominence)
        {
            (rough, blur) = (wide, Wider * blur);
        }

        (InkProfile lines, InkProfile others) = rough.RunsDown ? (many.Turned(), many) : (many, many.Turned());
        double degrees = Refine(lines, rough.Degrees, blur);
        double[] along = lines.Sharpness([degrees, 0], blur), across = others.Sharpness([degrees, 0], blur);
        double gain = (along[0] + across[0]) / (along[1] + across[1]);
        Skew fine = rough with
        {
            Degrees = degrees,
            Length = lines.Width * page.Factor,
            Gain = gain,
            CrossGain = across[0] / across[1],
        };
        return Math.Abs(degrees) > MostDegrees ? default : fine;
    }

    /// <summary>Tries every angle, for lines that run across and for those of a sideways page.</summary>
    private static Skew Search(InkProfile ink, float blur)
    {
        double[] angles = Around(0, SearchedDegrees, CoarseStep);
        double[] across = ink.Sharpness(angles, blur), down = ink.Turned().Sharpness(angles, blur);
        bool runsDown = down.Max() > across.Max();
        (double[] scores, double[] others) = runsDown ? (down, across) : (across, down);
        (int best, int level) = (Array.IndexOf(scores, scores.Max()), angles.Length / 2);
        double usual = scores.Order().ElementAt(scores.Length / 2);

        // Close to level, the lines' own peak cannot be told from another.
        bool isApart = Math.Abs(best - level) > PeakSteps / 2;
        return new Skew(angles[best], scores[best] / usual, runsDown)
        {
            HasRightAngles = PeakAt(others, best) > 0,
            LevelShare = isApart ? Math.Max(PeakAt(scores, level), PeakAt(others, level)) / (scores[best] - usual) : 0,
        };
    }

    /// <summary>How far the scores rise to a peak at an index, or 0 if they have none there.</summary>
    private static double PeakAt(double[] scores, int index)
    {
        double[] before = scores[Math.Max(0, index - PeakSteps)..(index + 1)];
        double[] after = scores[index..Math.Min(scores.Length, index + PeakSteps + 1)];
        double foot = Math.Max(before.Min(), after.Min());
        return scores[index] > PeakRatio * foot ? scores[index] - foot : 0;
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
    private static double Refine(InkProfile ink, double rough, float blur)
    {
        const double WidestPeak = 2.5, UpperPart = 0.6;
        const int NarrowSteps = 4;
        (double Centre, int Steps) Peak(double[] angles)
        {
            double[] scores = ink.Sharpness(angles, blur);
            double foot = double.Lerp(scores.Min(), scores.Max(), UpperPart);
            double[] weights = Array.ConvertAll(scores, score => Math.Max(0, score - foot) + double.Epsilon);
            return (angles.Zip(weights, (angle, weight) => angle * weight).Sum() / weights.Sum(), scores.Count(score => score > foot));
        }

        (double centre, int steps) = Peak(Around(rough, WidestPeak, CoarseStep / 2));
        return steps > NarrowSteps ? centre : Peak(Around(centre, CoarseStep, FineStep)).Centre;
    }
}
