using System.Collections.Concurrent;

namespace ImageFilters.Cmdlets;

/// <summary>
/// Runs a stage on a tiny picture in the background, once a process, so that its code is compiled on a spare core while the first file is still being read.
/// Precompiled code would do the same, but only for one system and processor.
/// </summary>
internal static class WarmUp
{
    /// <summary>Enough for the kernels of the filters for photographs to run.</summary>
    private const int Side = 48;

    private static readonly ConcurrentDictionary<Type, bool> Started = [];

    public static void Once(Type stage, Action<RasterImage> work)
    {
        if (Environment.ProcessorCount > 1 && Started.TryAdd(stage, true))
        {
            // Whatever fails here fails again on a real picture, where it is reported.
            _ = Task.Run(() => work(Grain()));
        }
    }

    private static RasterImage Grain()
    {
        byte[] samples = new byte[3 * Side * Side];
        new Random(0).NextBytes(samples);
        var metadata = new ImageMetadata { Encoding = new SourceEncoding("", HasQuarterChroma: true) };
        return RasterImage.FromSamples(Side, Side, 3, samples).WithMetadata(metadata);
    }
}
