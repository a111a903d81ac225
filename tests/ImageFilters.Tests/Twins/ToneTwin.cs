namespace ImageFilters.Tests;

internal static class ToneTwin
{
    public static Grid Apply(Grid image, ToneCorrection correction) => image.MapPixels((x, y) =>
    {
        double[] levels =
            [.. image.Rgb(x, y).Take(image.Channels).Select((level, channel) => correction.Balance?[channel](level / 255) ?? level / 255)];
        Func<double, double> shared = correction.Shared ?? (level => level);
        (double least, double greatest) = (levels.Min(), levels.Max());
        double[] colour = Array.ConvertAll(levels, level =>
            255 * double.Lerp(shared(least), shared(greatest), greatest > least ? (level - least) / (greatest - least) : 0));
        double grey = colour is [var red, var green, var blue] ? 0.299 * red + 0.587 * green + 0.114 * blue : colour[0];
        return Array.ConvertAll(colour, level => double.Lerp(grey, level, correction.ColourKeptAt(greatest)));
    });

    /// <summary>The angle of a colour around the greys, in degrees.</summary>
    public static double Hue(double[] rgb) =>
        double.RadiansToDegrees(Math.Atan2(Math.Sqrt(3) * (rgb[1] - rgb[2]), 2 * rgb[0] - rgb[1] - rgb[2]));
}
