using System.Runtime.CompilerServices;
using Microsoft.ML.OnnxRuntime;

namespace ImageFilters.Benchmarks;

/// <summary>
/// Balanced's network beside ONNX Runtime on the same weights, and beside the processor's peak. Ours includes reading the pixels; the peer
/// is given floats.
/// </summary>
internal static unsafe class NetworkRace
{
    private const int Across = 1000, Down = 752, Channels = 16;
    private const int PeakSums = 12, PeakRounds = 20_000_000;

    public static void Run()
    {
        RasterImage image = BenchmarkPicture.Make(2 * Across, 2 * Down);
        var hints = new RestorationHints(Jpeg: null, MeasuredSigma: 8);
        long[] shape = [1, Channels, Down, Across];
        var model = new OnnxModel(WeightsFile.Embedded("balanced"), shape);

        // Its threads would otherwise spin on through our turn.
        using var options = new SessionOptions { IntraOpNumThreads = Environment.ProcessorCount };
        options.AddSessionConfigEntry("session.force_spinning_stop", "1");
        OrtEnv.Instance().DisableTelemetryEvents();
        using var session = new InferenceSession(model.ToBytes(), options);
        using var run = new RunOptions();
        float[] corrections = new float[Channels * Down * Across];
        using OrtValue input = OrtValue.CreateTensorValueFromMemory(ToPlanes(image, hints.ToPlanes()), shape);
        using OrtValue output = OrtValue.CreateTensorValueFromMemory(corrections, shape);

        double[] times = Timing.Medians(
            () => Ours().Dispose(), () => session.Run(run, ["cells"], [input], ["corrections"], [output]), SpinAllCores);
        using Correction ours = Ours();
        CheckAgreement(ours, corrections);

        double ratio = times[0] / times[1], cells = Across * Down;
        int lanes = Lanes.AreWide ? WideLanes.Count : PortableLanes.Count;
        double peak = (double)Environment.ProcessorCount * PeakSums * PeakRounds * lanes / times[2];
        Console.WriteLine("| Work | Ours | Peer | Its time | Ratio | At most |\n|---|---|---|---|---|---|");
        string peer = $"ONNX Runtime {OrtEnv.Instance().GetVersionString()}", missed = ratio > 0.6 ? ", missed" : "";
        Console.WriteLine($"| Balanced's network, 3 MP | {times[0]:0} ms | {peer} | {times[1]:0} ms | {ratio:0.00} | 0.6{missed} |\n");
        Console.WriteLine($"The processor's peak is {2 * peak / 1e6:0} GFLOPS.");
        Console.WriteLine($"Our matrix products are {model.WinogradMultiplyAdds * cells / times[0] / peak:0%} of it over the whole time,");
        Console.WriteLine($"and stand for plain convolutions at {model.MultiplyAdds * cells / times[0] / peak:0%}.\n");

        Correction Ours() => RestorationKernel.Correct(image, RepairEffort.Balanced, hints, null);
    }

    private static float[] ToPlanes(RasterImage image, float[] hints) =>
    [
        .. from channel in Enumerable.Range(0, Channels)
           from y in Enumerable.Range(0, Down)
           from x in Enumerable.Range(0, Across)
           let pixel = image.Layout.OffsetOf(2 * x + channel / 3 % 2, 2 * y + channel / 6)
           select channel < 12 ? image.Samples[pixel + channel % 3] / 128f - 1 : hints[channel - 12],
    ];

    /// <summary>A race counts only if both did the same work. The first plane is the red of each cell's first pixel.</summary>
    private static void CheckAgreement(Correction ours, float[] theirs)
    {
        double most = Enumerable.Range(0, Down * Across)
            .Max(at => Math.Abs(ours.Row(0, 2 * (at / Across))[2 * (at % Across)] / Correction.StepsInALevel - theirs[at]));
        if (!(most < 0.1))
        {
            throw new InvalidOperationException($"ONNX Runtime's result is up to {most:0.00} levels from ours.");
        }
    }

    private static void SpinAllCores() => TileDriver.ForEach(Environment.ProcessorCount, null, (index, _) =>
    {
        if (!float.IsFinite(Lanes.AreWide ? Spin<WideLanes>(index) : Spin<PortableLanes>(index)))
        {
            throw new InvalidOperationException("The sums overflowed.");
        }
    });

    /// <summary>Independent multiply-adds on registers alone.</summary>
    [MethodImpl(Compilation.HotLoop)]
    private static float Spin<V>(float seed)
        where V : unmanaged, ILanes<V>
    {
        V x = seed + 1, y = 1e-3f, a = 0f, b = 1f, c = 2f, d = 3f, e = 4f, f = 5f, g = 6f, h = 7f, i = 8f, j = 9f, k = 10f, l = 11f;
        for (int round = 0; round < PeakRounds; round++)
        {
            (a, b, c, d) = (V.MultiplyAdd(x, y, a), V.MultiplyAdd(x, y, b), V.MultiplyAdd(x, y, c), V.MultiplyAdd(x, y, d));
            (e, f, g, h) = (V.MultiplyAdd(x, y, e), V.MultiplyAdd(x, y, f), V.MultiplyAdd(x, y, g), V.MultiplyAdd(x, y, h));
            (i, j, k, l) = (V.MultiplyAdd(x, y, i), V.MultiplyAdd(x, y, j), V.MultiplyAdd(x, y, k), V.MultiplyAdd(x, y, l));
        }

        return (a + b + c + d + e + f + g + h + i + j + k + l).Sum();
    }
}
