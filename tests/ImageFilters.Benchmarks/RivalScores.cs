using OpenCvSharp;

namespace ImageFilters.Benchmarks;

/// <summary>OpenCV's denoisers on the pictures of the quality tables, with the one setting for each set that scores best against the truth.</summary>
internal static class RivalScores
{
    private delegate void Filter(Mat given, Mat result, double[] setting);

    public static void Run()
    {
        RasterImage[] kodak = [.. Corpus.Load("kodak", "*.png").Select(image => image.Crop((image.Width - 256) / 2, (image.Height - 256) / 2, 256, 256))];
        Console.WriteLine("| Input | Bilateral | Non-local means |\n|---|---|---|");
        Print("Kodak, noise 10", kodak, Spoilt(10, 0), 10);
        Print("Kodak, noise 25", kodak, Spoilt(25, 0), 25);
        Print("Camera noise", Corpus.Load("camera-noise", "*_mean.png"), Corpus.Load("camera-noise", "*_real.png"), 7);
        Print("Kodak, blur 1 and noise 10, with an unsharp mask", kodak, Spoilt(10, 1), 10, sharpens: true);
        Console.WriteLine();

        RasterImage[] Spoilt(double sigma, double blur) => [.. kodak.Select((image, index) => new Degradation { Sigma = sigma, Blur = blur, Seed = index + 1 }.Apply(image))];
    }

    private static void Print(string name, RasterImage[] truths, RasterImage[] inputs, double sigma, bool sharpens = false)
    {
        (Mat Truth, Mat Given)[] pairs = [.. truths.Zip(inputs, (truth, given) => (Corpus.ToMat(truth), Corpus.ToMat(given)))];
        double[] mask = sharpens ? [1, 1] : [];
        double bilateral = Tune((given, result, setting) => Cv2.BilateralFilter(given, result, 0, setting[0], setting[1]), [4 * sigma, 1.5, .. mask]);
        double means = Tune((given, result, setting) => Cv2.FastNlMeansDenoisingColored(given, result, (float)setting[0], (float)setting[1]), [sigma / 2, sigma, .. mask]);
        Console.WriteLine($"| {name} | {bilateral:0.00} | {means:0.00} |");

        // Moves one value at a time for as long as that helps, in large steps and then in small.
        double Tune(Filter filter, double[] setting)
        {
            double best = Score(filter, setting);
            foreach (double step in (double[])[1.4, 1.12])
            {
                for (double before = 0; best > before + 0.005;)
                {
                    before = best;
                    for (int move = 0; move < 2 * setting.Length; move++)
                    {
                        double[] tried = [.. setting];
                        tried[move / 2] *= move % 2 == 0 ? step : 1 / step;
                        if (Score(filter, tried) is var score && score > best)
                        {
                            (best, setting) = (score, tried);
                        }
                    }
                }
            }

            return best;
        }

        double Score(Filter filter, double[] setting) => pairs.Average(pair =>
        {
            using var result = new Mat();
            filter(pair.Given, result, setting);
            if (setting is [_, _, var amount, var radius])
            {
                using Mat blurred = result.GaussianBlur(default, radius);
                Cv2.AddWeighted(result, 1 + amount, blurred, -amount, 0, result);
            }

            return Cv2.PSNR(pair.Truth, result);
        });
    }
}
