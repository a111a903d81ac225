namespace ImageFilters;

/// <summary>
/// Brightens a dark photograph, and gives a faded one its contrast and colours back, by smooth curves. Any other stays as it is.
/// </summary>
public sealed record ToneOptimizer
{
    /// <summary>From 0 to 2. At 1 the correction is as it was found, and at 0 there is none.</summary>
    public double Strength { get; init; } = 1;

    /// <summary>Corrects the brightness and the contrast alone, and keeps every hue.</summary>
    public bool KeepColor { get; init; }

    /// <summary>Corrects the likelier fault, however doubtful it is and whatever the result looks like.</summary>
    public bool Force { get; init; }

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Strength, 0, 2);
        parallel?.CancellationToken.ThrowIfCancellationRequested();
        ToneSample? sample = Strength == 0 ? null : ToneSample.Of(image);
        ToneJudgement? judgement = sample is null ? null : ToneJudgement.Of(sample, this);
        if (sample is null || judgement is not (var finding, { } correction))
        {
            return image.After(ToneStep.LeftAlone(this, judgement?.Finding));
        }

        var tables = new ToneTables(correction.Scaled(Strength), image.BitDepth);
        double gain = tables.Gain(sample);
        RasterImage result = image.WithRetoned(image.Layout, tables.Apply(image, parallel), gain);
        return result.WithFacts(result.Facts with { NoiseBeforeCurve = new(image, gain) })
            .After(ToneStep.Corrected(this, finding, correction.Balance is null, sample.Mean(cell => cell), tables.MeanOf(sample)));
    }
}
