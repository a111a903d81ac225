namespace ImageFilters;

/// <summary>What a restorer is told of a picture besides its pixels. tools/training/hints.py makes the same planes.</summary>
/// <param name="Jpeg">Null unless the pixels are still those of a JPEG.</param>
/// <param name="MeasuredSigma">
/// The assessor's figure for the whole picture, of which a restorer sees too little to tell a patch of texture from noise.
/// </param>
/// <param name="OrderedSigma">The damage to remove, in levels; with 0 the network judges that for itself.</param>
internal readonly record struct RestorationHints(JpegDamage? Jpeg, double MeasuredSigma, double OrderedSigma = 0)
{
    /// <summary>Beyond what it was trained on, a network is not to be trusted.</summary>
    private const double MostCoarseness = 5, MostSigma = 100;

    public float[] ToPlanes() =>
    [
        (float)(3 / (1 + MeasuredSigma / 4)),
        (float)Math.Sqrt(Math.Min(Jpeg?.Coarseness ?? 0, MostCoarseness)),
        Jpeg?.HasQuarterChroma == true ? 1 : 0,
        (float)Math.Sqrt(Math.Min(OrderedSigma, MostSigma) / 16),
    ];
}
