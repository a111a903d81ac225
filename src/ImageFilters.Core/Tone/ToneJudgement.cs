namespace ImageFilters;

/// <summary>The fault that Optimize-ImageTone corrects and Measure-ImageDamage reports, with its correction.</summary>
internal sealed record ToneJudgement(ToneFinding Finding, ToneCorrection Correction)
{
    /// <summary>The least certainty at which a fault is corrected.</summary>
    private const double Doubtful = 0.6, Sure = 0.8;

    /// <summary>A smaller mean change, on 0..1, does not show, and is not worth compressing a file again.</summary>
    private const double LeastChange = 0.015;

    /// <summary>What Optimize-ImageTone finds with no parameters; null for a picture that it leaves as it is.</summary>
    public static ToneFinding? FaultOf(RasterImage image) =>
        ToneSample.Of(image) is { } sample ? Of(sample, new ToneOptimizer())?.Finding : null;

    /// <summary>Null for a picture that needs nothing.</summary>
    public static ToneJudgement? Of(ToneSample sample, ToneOptimizer options)
    {
        var features = new ToneFeatures(sample.Cells);
        ToneFinding finding = ToneModel.Assess(features);
        bool isClear = sample.IsScene && finding.Certainty > Doubtful && finding.IsPlausible(features);
        if (!finding.HasContrast(features) || !(options.Force || isClear))
        {
            return null;
        }

        bool keepsColour = options.KeepColor || finding.MustKeepColour(features);
        ToneCorrection correction = keepsColour ? finding.CorrectionKeepingColour(sample) : finding.Correction();
        correction = options.Force ? correction : correction.Scaled(Math.Min(1, (finding.Certainty - Doubtful) / (Sure - Doubtful)));
        return new ToneTables(correction, 8).MeanChange(sample) < LeastChange ? null : new(finding, correction);
    }
}
