namespace ImageFilters;

/// <summary>One 8x8 block's squared DCT coefficients: summed by half, opponent channel and band, and then by red, green and blue.</summary>
internal sealed class SampledBlock(int left, int top)
{
    public const int HalfSums = 3 * NoiseSpectrum.Bands;
    public const int RgbAt = 2 * HalfSums;
    public const int SumCount = RgbAt + 3;

    private Sums sums;

    public int Left => left;

    public int Top => top;

    /// <summary>The range of brightness that the block lies in.</summary>
    public int Level { get; set; }

    public Span<float> All => sums;

    public float Energy(int half, int channelAndBand) => sums[half * HalfSums + channelAndBand];

    public float RgbEnergy(int colour) => sums[RgbAt + colour];

    public float TotalEnergy(int half) => Total(All.Slice(half * HalfSums, HalfSums));

    public float LumaEnergyFrom(int band) => Total(All[band..NoiseSpectrum.Bands]) + Total(All[HalfSums..][band..NoiseSpectrum.Bands]);

    [MethodImpl(HotLoop)]
    private static float Total(Span<float> energies)
    {
        float total = 0;
        foreach (float energy in energies)
        {
            total += energy;
        }

        return total;
    }

    [InlineArray(SumCount)]
    private struct Sums
    {
        private float first;
    }
}
