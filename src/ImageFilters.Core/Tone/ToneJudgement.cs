namespace ImageFilters;

/// <summary>The one judgement by which Optimize-ImageTone corrects a picture and Measure-ImageDamage reports it.</summary>
/// <param name="Finding">The fault that it probably has.</param>
/// <param name="Correction">Null where that is too doubtful or too slight to correct.</param>
internal sealed record ToneJudgement(ToneFinding Finding, ToneCorrection? Correction)
{
    /// <summary>A smaller change, as a root mean square on 0..1, does not show, and is not worth compressing a file again.</summary>
    private const double LeastChange = 0.02;

    /// <summary>What Optimize-ImageTone corrects with no parameters; null for a picture that it leaves as it is.</summary>
    public static ToneFinding? FaultOf(RasterImage image) =>
        ToneSample.Of(image) is { } sample && Of(sample, new ToneOptimizer()) is (var finding, not null) ? finding : null;

    /// <summary>Null for a picture that more likely than not needs nothing.</summary>
    public static ToneJudgement? Of(ToneSample sample, ToneOptimizer options)
    {
        var features = new ToneFeatures(sample);
        ToneFinding finding = ToneModel.Assess(features);
        if (!finding.HasContrast(features) || !(options.Force || (sample.IsScene && finding.Certainty > 0.5)))
        {
            return null;
        }

        bool keepsColour = options.KeepColor || finding.MustKeepColour(features);
        ToneCorrection correction = keepsColour ? finding.CorrectionKeepingColour(sample) : finding.Correction();
        var tables = new ToneTables(correction, 8);
        bool isRight = options.Force || (finding.IsSure && finding.IsPlausible(sample, features, tables));
        return new(finding, isRight && tables.Change(sample) >= LeastChange ? correction : null);
    }
}
