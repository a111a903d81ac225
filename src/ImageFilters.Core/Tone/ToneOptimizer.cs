namespace ImageFilters;

/// <summary>Brightens a dark photograph, and gives a faded one its contrast and colours back, by smooth curves. Any other stays as it is.</summary>
public sealed record ToneOptimizer
{
    /// <summary>Between these certainties the correction grows from none to all, so that like pictures get like results.</summary>
    private const double Doubtful = 0.6, Sure = 0.8;

    /// <summary>A smaller mean change, on 0..1, does not show, and is not worth compressing a file again.</summary>
    private const double LeastChange = 0.015;

    /// <summary>From 0 to 2. At 1 the correction is as it was found, and at 0 there is none.</summary>
    public double Strength { get; init; } = 1;

    /// <summary>Corrects the brightness and the contrast alone, and keeps every hue.</summary>
    public bool KeepColor { get; init; }

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Strength, 0, 2);
        parallel?.CancellationToken.ThrowIfCancellationRequested();
        if (Strength == 0 || ToneSample.Of(image) is not { } sample || Plan(sample) is not var (finding, correction))
        {
            return image.After(ToneStep.LeftAlone(this));
        }

        var tables = new ToneTables(correction.Scaled(Strength), image.BitDepth);
        return image.WithRetoned(image.Layout, tables.Apply(image, parallel), tables.Gain(sample))
            .After(ToneStep.Corrected(this, finding, correction.Balance is null, sample.Mean(cell => cell), tables.MeanOf(sample)));
    }

    /// <summary>Null for a picture that needs nothing.</summary>
    private (ToneFinding Finding, ToneCorrection Correction)? Plan(ToneSample sample)
    {
        var features = new ToneFeatures(sample.Cells);
        ToneFinding finding = ToneModel.Assess(features);
        if (finding.Certainty <= Doubtful || !finding.IsPlausible(features))
        {
            return null;
        }

        bool keepsColour = KeepColor || finding.MustKeepColour(features);
        ToneCorrection correction = (keepsColour ? finding.CorrectionKeepingColour(sample) : finding.Correction())
            .Scaled(Math.Min(1, (finding.Certainty - Doubtful) / (Sure - Doubtful)));
        return new ToneTables(correction, 8).MeanChange(sample) < LeastChange ? null : (finding, correction);
    }
}
