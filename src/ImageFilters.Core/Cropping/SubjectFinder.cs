using System.Drawing;
using System.Numerics;

namespace ImageFilters;

/// <summary>
/// Smart cropping by attention, the idea of smartcrop.js and libvips. On a thumbnail, each pixel scores by its detail, and far more
/// if it has the colour of skin. The window with the highest score wins. The constants were chosen on the training photographs.
/// </summary>
internal static class SubjectFinder
{
    /// <summary>The thumbnail's pixels along the window: enough for eyes and a mouth to be detail, too few for grain.</summary>
    private const double ThumbnailSide = 40;

    /// <summary>These bound the cost for a large or a very long picture.</summary>
    private const int MostThumbnailSide = 256, MostSamplesASide = 6;

    /// <summary>In levels of the Laplacian. Stronger detail scores no more, so that print or a fence does not outweigh a face.</summary>
    private const float FullDetail = 40;

    /// <summary>Skin counts only where it has detail, as a face has and a beige wall has not.</summary>
    private const float SkinWeight = 12;

    /// <summary>The score falls by e to this power from the top to the bottom, since a head lies above hands and clothes.</summary>
    private const double TopPreference = 1;

    /// <summary>
    /// The share of its score that a window at either end loses, and the score of a plain area: in doubt the centre wins.
    /// </summary>
    private const double CentrePreference = 0.07, PlainScore = 0.02;

    /// <summary>Even, so that the centre is among the positions tried.</summary>
    private const int Steps = 64;

    /// <summary>Where a window that spans the picture one way should lie the other way: from 0, the top or left, to 1.</summary>
    public static double FindPosition(RasterImage image, Size window)
    {
        bool isVertical = window.Height < image.Height;
        (int length, int windowLength) = isVertical ? (image.Height, window.Height) : (image.Width, window.Width);
        double[] profile = Profile(Thumbnail(image, Math.Min(1, ThumbnailSide / windowLength)), isVertical);
        double span = (double)profile.Length * windowLength / length;
        return Enumerable.Range(0, Steps + 1).Select(step => (double)step / Steps).MaxBy(Score);

        // A triangular weight brings the subject to the window's middle, rather than just inside its edge.
        double Score(double position)
        {
            double middle = position * (profile.Length - span) + span / 2, reach = Math.Max(span / 2, 1), sum = 0, weights = 0;
            for (int line = 0; line < profile.Length; line++)
            {
                double weight = Ramp.Of(Math.Abs(line + 0.5 - middle), zeroAt: reach, oneAt: 0);
                sum += weight * profile[line];
                weights += weight;
            }

            return (sum / weights + PlainScore) * (1 - CentrePreference * Math.Abs(2 * position - 1));
        }
    }

    /// <summary>The mean score of each row, or of each column.</summary>
    private static double[] Profile(Vector3[,] thumbnail, bool byRows)
    {
        (int height, int width) = (thumbnail.GetLength(0), thumbnail.GetLength(1));
        double[] profile = new double[byRows ? height : width];
        for (int y = 0; y < height; y++)
        {
            double weight = byRows ? Math.Exp(-TopPreference * (y + 0.5) / height) / width : 1.0 / height;
            for (int x = 0; x < width; x++)
            {
                profile[byRows ? y : x] += weight * Math.Min(1, Detail(x, y) / FullDetail) * (1 + SkinWeight * Skin(thumbnail[y, x]));
            }
        }

        return profile;

        // The mean size of the Laplacian over 3x3 pixels.
        float Detail(int x, int y)
        {
            float sum = 0;
            for (int row = y - 1; row <= y + 1; row++)
            {
                for (int column = x - 1; column <= x + 1; column++)
                {
                    sum += Math.Abs(Laplacian(Inside(column, width), Inside(row, height)));
                }
            }

            return sum / 9;
        }

        // On the border itself, even a smooth gradient would count as detail.
        static int Inside(int index, int length) => Math.Max(1, Math.Min(index, length - 2));

        float Laplacian(int x, int y) => 4 * Luma(x, y) - (Luma(x - 1, y) + Luma(x + 1, y) + Luma(x, y - 1) + Luma(x, y + 1));

        float Luma(int x, int y) =>
            Vector3.Dot(thumbnail[Math.Clamp(y, 0, height - 1), Math.Clamp(x, 0, width - 1)], new(0.299f, 0.587f, 0.114f));
    }

    /// <summary>
    /// From 0 to 1. Light and dark skin have the same hues, from red to orange, and are neither grey nor vivid.
    /// Only near black is the level used, since hue means nothing there.
    /// </summary>
    private static double Skin(Vector3 colour)
    {
        (float red, float green, float blue) = (colour.X, colour.Y, colour.Z);

        // The hue is 0 for red and 1 for yellow.
        double hue = (green - blue) / Math.Max(red - blue, 1), saturation = (red - blue) / Math.Max(red, 1);
        return Ramp.Of(hue, -0.15, 0.1) * Ramp.Of(hue, 0.75, 0.55)
            * Ramp.Of(saturation, 0.08, 0.18) * Ramp.Of(saturation, 0.8, 0.62)
            * Ramp.Of(red, 25, 60);
    }

    /// <summary>Each pixel is the mean of a grid of samples.</summary>
    private static Vector3[,] Thumbnail(RasterImage image, double scale)
    {
        (int width, int height) = (Side(image.Width), Side(image.Height));
        int samples = Math.Min(MostSamplesASide, (int)Math.Ceiling(1 / scale));
        var thumbnail = new Vector3[height, width];
        for (int row = 0; row < height * samples; row++)
        {
            int y = (int)((row + 0.5) * image.Height / (height * samples));
            for (int column = 0; column < width * samples; column++)
            {
                int x = (int)((column + 0.5) * image.Width / (width * samples));
                thumbnail[row / samples, column / samples] += OverGrey(image, x, y) / (samples * samples);
            }
        }

        return thumbnail;

        int Side(int pixels) => Math.Clamp((int)Math.Round(pixels * scale), 1, MostThumbnailSide);
    }

    /// <summary>A pixel on the 0..255 scale, as it would look on a grey background.</summary>
    private static Vector3 OverGrey(RasterImage image, int x, int y)
    {
        int at = (y * image.Width + x) * image.Channels, next = image.Layout.Colours / 3;
        float most = image.Layout.MaxSample, opacity = image.HasAlpha ? image.SampleAt(at + image.Channels - 1) / most : 1;
        var colour = new Vector3(image.SampleAt(at), image.SampleAt(at + next), image.SampleAt(at + 2 * next));
        return Vector3.Lerp(new Vector3(128), colour * (255 / most), opacity);
    }
}
