using OpenCvSharp;

namespace ImageFilters.Benchmarks;

/// <summary>
/// Optimize-ImageTone beside OpenCV's CLAHE on the luminance, in memory. Ours includes measuring the picture and allocating the result.
/// </summary>
internal static class ToneRace
{
    private const string Peer = "YCrCb, CLAHE on Y, and back";

    public static void Run()
    {
        RasterImage photograph = BenchmarkPicture.Make(4000, 3000);
        RasterImage dark = Squeezed(photograph, 0, 50), faded = Squeezed(photograph, 80, 200);
        using Mat given = Corpus.ToMat(dark), planes = new(), luminance = new(), result = new();
        using CLAHE clahe = Cv2.CreateCLAHE(2, new Size(8, 8));
        Cv2.SetNumThreads(Environment.ProcessorCount);

        Race[] races =
        [
            new("Tone, dark, 12 MP", () => Correct(dark), Peer, Equalise, 1),
            new("Tone, faded, 12 MP", () => Correct(faded), Peer, Equalise, 1),
        ];
        Console.WriteLine("| Work | Ours | OpenCV | Its time | Ratio | At most |\n|---|---|---|---|---|---|");
        Console.WriteLine(string.Join('\n', Race.Run(races)) + '\n');

        void Equalise()
        {
            Cv2.CvtColor(given, planes, ColorConversionCodes.BGR2YCrCb);
            Cv2.ExtractChannel(planes, luminance, 0);
            clahe.Apply(luminance, luminance);
            Cv2.InsertChannel(luminance, planes, 0);
            Cv2.CvtColor(planes, result, ColorConversionCodes.YCrCb2BGR);
        }
    }

    private static void Correct(RasterImage image)
    {
        if (!new ToneOptimizer().Apply(image).Changed)
        {
            throw new InvalidOperationException("The picture was left as it was, so its time says nothing.");
        }
    }

    private static RasterImage Squeezed(RasterImage image, int black, int white) =>
        new(image.Layout, Array.ConvertAll(image.Samples, level => (byte)(black + (white - black) * level / 255)));
}
