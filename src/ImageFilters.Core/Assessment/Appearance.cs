namespace ImageFilters;

/// <summary>What the assessor sees in a picture's pixels alone.</summary>
internal sealed record Appearance
{
    /// <summary>In pixels: the blur that a sharp picture has anyway.</summary>
    public const double OwnBlur = 0.5;

    /// <summary>
    /// In pixels. Pictures that are in focus measure less than the first. From the second on, a blur can be undone only if its shape is
    /// known.
    /// </summary>
    public const double LeastMildBlur = 0.55, MostMildBlur = 1.7;

    /// <summary>The places of the network's outputs.</summary>
    private const int BlurBinsAt = 46, LumaAt = 80, ShakeAt = 81, ContentAt = 82, Contents = 4;

    /// <summary>It gives the chances of log(1 + noise) and of log(hypot(blur, OwnBlur)), in bins from these values on.</summary>
    private const double FirstNoise = -0.25, FirstBlur = -0.95;

    /// <summary>The chance that the truth is below each figure.</summary>
    private const double NoiseQuantile = 0.45, SureQuantile = 0.1, BlurQuantile = 0.5;

    /// <summary>
    /// Told of so much noise, a restorer removes coloured grain and leaves a grey texture. A picture that may be clean measures no more.
    /// Noise that is beyond doubt is within the second factor of its sure figure.
    /// </summary>
    private const double HarmlessSigma = 3, SureToLikely = 1.25;

    /// <summary>In those logarithms: a figure is in doubt if it is not known within about a quarter either way.</summary>
    private const double DoubtfulSpread = 0.5;

    public required UsedRange Range { get; init; }

    /// <summary>
    /// The mean over the colours, in levels of the whole range. Where grain and texture cannot be told apart, it errs low.
    /// </summary>
    public double Sigma { get; init; }

    /// <summary>The same when the picture is stretched to fill its range, as it is judged and restored.</summary>
    public double StretchedSigma => Sigma * Range.Gain;

    /// <summary>Stretched too. The noise is at least this nine times in ten, or just this if it is plainly white.</summary>
    public double SureSigma { get; init; }

    public double LumaSigma { get; init; }

    /// <summary>In pixels, as a Gaussian's sigma: of the sharpest parts, and along the way that they are smeared most.</summary>
    public double Blur { get; init; }

    /// <summary>It is low for a sharp picture, for one far out of focus, and for one with too few edges to tell.</summary>
    public double ChanceOfMildBlur { get; init; }

    /// <summary>The picture has fewer pixels than one patch, so its figures are guesses.</summary>
    public bool IsTiny { get; init; }

    /// <summary>The corners of the patches that were assessed, from the calmest to the busiest.</summary>
    public (int X, int Y)[] Patches { get; init; } = [];

    public bool IsShaken { get; init; }

    public ImageContent Content { get; init; }

    public static Appearance Of(RasterImage image, ParallelOptions? parallel)
    {
        parallel?.CancellationToken.ThrowIfCancellationRequested();
        var range = UsedRange.Of(image);
        var sample = new PatchSample(HiddenColour.Fill(image, parallel), range.White);
        if (sample.Corners.Length == 0)
        {
            return new() { Range = range, Content = ImageContent.Drawing };
        }

        float[] outputs = Look(sample, parallel);
        (Chances noise, Chances blur) = (NoiseIn(outputs), BlurIn(outputs));
        (double likely, double sure) = (SigmaOf(noise.Quantile(NoiseQuantile)), SigmaOf(noise.Quantile(SureQuantile)));
        double cautious = Math.Min(likely, HarmlessSigma + SureToLikely * sure);
        var floor = WhiteFloor.Of(sample);
        double sigma = Math.Max((floor?.Refine(cautious) ?? cautious) / range.Gain, image.Facts.NoiseBeforeCurve?.Sigma ?? 0);
        return new()
        {
            Range = range,
            Sigma = sigma,
            SureSigma = floor is { IsPure: true } ? sigma * range.Gain : sure,
            LumaSigma = image.Layout.Colours == 1 ? sigma : sigma * Math.Exp(outputs[LumaAt]),
            Blur = Math.Sqrt(Math.Max(0, Math.Exp(2 * blur.Quantile(BlurQuantile)) - OwnBlur * OwnBlur)),
            ChanceOfMildBlur = blur.Below(LogOf(MostMildBlur)) - blur.Below(LogOf(LeastMildBlur)),
            IsTiny = image.Layout.Pixels < PatchSample.Side * PatchSample.Side,
            Patches = sample.Corners,
            IsShaken = outputs[ShakeAt] > 0,
            Content = (ImageContent)Chances.Likeliest(outputs.AsSpan(ContentAt, Contents)),
        };
    }

    /// <summary>
    /// The network errs otherwise on each view of the patches, so where one view leaves it in doubt, the mean of all counts.
    /// </summary>
    private static float[] Look(PatchSample sample, ParallelOptions? parallel)
    {
        float[] outputs = AssessorNetwork.Run(sample, view: 0);
        if (!LeavesDoubt(NoiseIn(outputs)) && !LeavesDoubt(BlurIn(outputs)))
        {
            return outputs;
        }

        float[][] others = new float[PatchSample.Views - 1][];
        TileDriver.ForEach(others.Length, parallel, (index, _) => others[index] = AssessorNetwork.Run(sample, view: 1 + index));
        for (int output = 0; output < outputs.Length; output++)
        {
            outputs[output] = (outputs[output] + others.Sum(other => other[output])) / PatchSample.Views;
        }

        return outputs;
    }

    private static bool LeavesDoubt(Chances chances) => chances.Quantile(0.95) - chances.Quantile(0.05) > DoubtfulSpread;

    private static Chances NoiseIn(float[] outputs) => new(outputs.AsSpan(..BlurBinsAt), FirstNoise);

    private static Chances BlurIn(float[] outputs) => new(outputs.AsSpan(BlurBinsAt..LumaAt), FirstBlur);

    private static double SigmaOf(double logarithm) => Math.Max(0, Math.Exp(logarithm) - 1);

    private static double LogOf(double blur) => Math.Log(double.Hypot(blur, OwnBlur));
}
