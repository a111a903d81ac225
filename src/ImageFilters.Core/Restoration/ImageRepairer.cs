namespace ImageFilters;

public enum RepairEffort
{
    /// <summary>The default.</summary>
    Balanced,

    /// <summary>A network with half the arithmetic.</summary>
    Fast,

    /// <summary>A network with four times the arithmetic, which sees the picture twice.</summary>
    Best,
}

/// <summary>Removes a picture's noise, grain and JPEG damage, undoes its blur if even its sharpest part is soft, and enlarges it if asked.</summary>
public sealed record ImageRepairer
{
    internal const string Command = "Repair-Image";

    /// <summary>Below this there is only the rounding of 8-bit samples to remove.</summary>
    private const double LeastSigma = 0.5;

    /// <summary>
    /// In levels. Unless a file's compression is known to have done damage, a correction up to the first size is the network's doubt
    /// about the picture's own texture, and is left out. From the second on, all of it is made.
    /// </summary>
    private const double DoubtfulSize = 1.2, SureSize = 1.6;

    /// <summary>
    /// From this quality on, a JPEG's damage is no larger than the picture's own grain, and a network takes some of that with it.
    /// So only this share of a small correction is made, which costs a right one a twenty-fifth of its gain.
    /// </summary>
    private const double FineQuality = 90, ShareInAFineJpeg = 0.8;

    /// <summary>In levels. Up to the first size a correction is small, and from the second on it is of real noise.</summary>
    private const double GrainSize = 2.5, NoiseSize = 4;

    /// <summary>The less a network sees, the more it doubts: twice as much in a picture of so many pixels.</summary>
    private const double IconPixels = 80 * 80;

    /// <summary>A network sees too little to know the blur, and gives the detail for about a pixel of it.</summary>
    private const double DetailForAPixelOfBlur = 0.9;

    public RepairEffort Effort { get; init; }

    /// <summary>A factor on the noise that is removed, from 0 to 5.</summary>
    public double Denoise { get; init; } = 1;

    /// <summary>A factor on the detail that is restored, from 0 to 5.</summary>
    public double Sharpen { get; init; } = 1;

    /// <summary>The noise, from 0 to 255; measured where it is not given.</summary>
    public double? Sigma { get; init; }

    /// <summary>From 1 to 4.</summary>
    public int Scale { get; init; } = 1;

    /// <summary>The largest result. By default it is the limit that the picture was read under, or 250.</summary>
    public double? MaxMegapixels { get; init; }

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Denoise, 0, 5);
        Require.InRange(Sharpen, 0, 5);
        Require.InRange(Sigma, 0, 255);
        Require.InRange(Scale, 1, 4);
        if (Scale > 1)
        {
            PixelLimit.Resized(image, (long)image.Width * Scale, (long)image.Height * Scale, MaxMegapixels);
        }

        NoiseModel noise = SpectralEstimator.Estimate(image, parallel);
        bool isCleanDrawing = noise.IsDrawn && Sigma is null && image.Metadata.Encoding is not { IsLossy: true };
        bool isLeftAlone = isCleanDrawing || TwoTone.Is(image);
        RestorationHints hints = isLeftAlone ? default : RestorationHints.Of(image) with { MeasuredSigma = Sigma ?? noise.Sigma };
        (RasterImage result, bool denoised, double blur) = (Denoise == 0 && Sharpen == 0) || isLeftAlone
            ? (image, false, 0)
            : Restore(image, noise, hints, parallel);
        result = result.After(new ImageStep(
            Command,
            new StepWords(denoised ? "cleaned" : "not repaired", $"Found {StepWords.ForNoise(noise.Sigma)}."),
            ("Effort", Effort), ("Content", noise.IsDrawn ? "Drawing" : "Photograph"), ("Sigma", Sigma ?? noise.Sigma),
            ("Denoise", denoised ? Denoise : 0.0), ("Blur", blur), ("Sharpen", blur > 0 ? Sharpen : 0.0), ("Scale", Scale),
            ("JpegQuality", hints.JpegQuality)));
        var enlarger = new BestNeighborResizer
        {
            Factor = Scale,
            Interpolation = Interpolation.Learned,
            MaxMegapixels = MaxMegapixels,
            Restores = Denoise > 0,
        };
        return Scale == 1 ? result : enlarger.Apply(result, parallel);
    }

    private (RasterImage Result, bool Denoised, double Blur) Restore(RasterImage image, NoiseModel noise, RestorationHints hints, ParallelOptions? parallel)
    {
        RasterImage visible = HiddenColour.Fill(image, parallel);
        double? ordered = Sigma * Math.Max(1, Denoise);
        if (ordered is null && Denoise > 1)
        {
            // The spectral measure is low on some cameras' noise, and blind to a JPEG's damage.
            using Correction unaided = RestorationKernel.Correct(visible, Effort, hints, parallel);
            ordered = Denoise * Math.Max(noise.Sigma, unaided.Size);
        }

        using Correction correction = RestorationKernel.Correct(visible, Effort, hints with { Sigma = ordered ?? 0 }, parallel);
        double cleaning = Math.Min(1, Denoise) * Trust(correction.Size, ordered, hints, image.Layout);
        double softness = Sharpen > 0 && !noise.IsDrawn ? new SoftnessTest(visible, correction, hints.Coarseness).Measure(parallel) : 0;
        double blur = softness > 0 ? softness * new BlurEstimator(visible, correction).Estimate(parallel) : 0;
        double sharpening = Sharpen * DetailForAPixelOfBlur * blur;

        // The networks take out little of the bias of clipped noise. Where half of it is cut off, little more than half of its deviation is left.
        double clippedSigma = cleaning * (Sigma is { } given ? Math.Min(given, 2 * correction.Size) : Math.Min(correction.Size, 2 * noise.Sigma));
        var kernel = cleaning > 0 || blur > 0 ? new CorrectionKernel(image, correction, cleaning, sharpening, clippedSigma) : null;
        return (kernel?.Apply(parallel) ?? image, cleaning > 0, blur);
    }

    /// <summary>The share of a correction that is made. No more is taken from a picture than the sigma that was ordered.</summary>
    private static double Trust(double size, double? ordered, RestorationHints hints, PixelLayout layout)
    {
        if (ordered is { } sigma)
        {
            return sigma < LeastSigma ? 0 : Math.Min(1, sigma / size);
        }

        double doubt = 1 + IconPixels / layout.Pixels;
        return hints.JpegQuality switch
        {
            null => Ramp.Of(size / doubt, DoubtfulSize, SureSize),
            { } quality when quality >= FineQuality => double.Lerp(ShareInAFineJpeg, 1, Ramp.Of(size, GrainSize, NoiseSize)),
            _ => 1,
        };
    }
}
