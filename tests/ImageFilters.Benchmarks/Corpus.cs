using ImageFilters.Codecs;
using OpenCvSharp;

namespace ImageFilters.Benchmarks;

/// <summary>The public pictures, for us and for OpenCV.</summary>
internal static class Corpus
{
    public static RasterImage[] Load(string folder, string pattern)
    {
        string root = Environment.GetEnvironmentVariable("IMAGEFILTERS_CORPUS") ?? throw new InvalidOperationException("Set IMAGEFILTERS_CORPUS.");
        return [.. Directory.GetFiles(Path.Combine(root, folder), pattern).Order().Select(Read)];

        static RasterImage Read(string path)
        {
            using FileStream file = File.OpenRead(path);
            return ImageReader.Read(file, new ImageOrigin(path)).Pages[0];
        }
    }

    /// <summary>A copy in OpenCV's order of colours.</summary>
    public static Mat ToMat(RasterImage image)
    {
        using var rgb = Mat.FromPixelData(image.Height, image.Width, MatType.CV_8UC3, image.Samples);
        return rgb.CvtColor(ColorConversionCodes.RGB2BGR);
    }
}
