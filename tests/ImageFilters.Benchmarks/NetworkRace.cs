using Microsoft.ML.OnnxRuntime;

namespace ImageFilters.Benchmarks;

/// <summary>Balanced's network beside ONNX Runtime on the same weights. Ours also reads the pixels; the peer is given floats.</summary>
internal static unsafe class NetworkRace
{
    private const int Across = 1000, Down = 752, Channels = 16;

    public static void Run()
    {
        RasterImage image = BenchmarkPicture.Make(2 * Across, 2 * Down);
        var hints = new RestorationHints(Jpeg: null, MeasuredSigma: 8);
        long[] shape = [1, Channels, Down, Across];
        var model = new OnnxModel(WeightsFile.Embedded("balanced"), hints.ToPlanes(), shape);

        // Its threads would otherwise spin on through our turn.
        using var options = new SessionOptions { IntraOpNumThreads = Environment.ProcessorCount };
        options.AddSessionConfigEntry("session.force_spinning_stop", "1");
        OrtEnv.Instance().DisableTelemetryEvents();
        using var session = new InferenceSession(model.ToBytes(), options);
        using var run = new RunOptions();
        float[] corrections = new float[Channels * Down * Across];
        using OrtValue input = OrtValue.CreateTensorValueFromMemory(ToPlanes(image, hints.ToPlanes()), shape);
        using OrtValue output = OrtValue.CreateTensorValueFromMemory(corrections, shape);

        double[] times = Timing.Medians(() => Ours().Dispose(), () => session.Run(run, ["cells"], [input], ["corrections"], [output]));
        using Correction ours = Ours();
        CheckAgreement(ours, corrections);

        double ratio = times[0] / times[1];
        Console.WriteLine("| Work | Ours | Peer | Its time | Ratio | At most |\n|---|---|---|---|---|---|");
        string peer = $"ONNX Runtime {OrtEnv.Instance().GetVersionString()}", missed = ratio > 0.6 ? ", missed" : "";
        Console.WriteLine($"| Balanced's network, 3 MP | {times[0]:0} ms | {peer} | {times[1]:0} ms | {ratio:0.00} | 0.6{missed} |\n");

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
        if (!(most < (Multiplier.UsesIntegers ? 0.25 : 0.1)))
        {
            throw new InvalidOperationException($"ONNX Runtime's result is up to {most:0.00} levels from ours.");
        }
    }
}
