using System.Numerics;

namespace ImageFilters;

/// <summary>
/// How wide a picture's crispest edges are, in the direction in which they are widest: a patch's contrast over its steepest slope
/// (after Delbracio et al. 2021). Unlike the assessor, it is not misled by grain that lies on top of a blur.
/// </summary>
internal static unsafe class EdgeWidths
{
    private const int Side = PatchSample.Side, Directions = 8, Patches = 32;

    /// <summary>
    /// A patch with less than this share of the greatest contrast counts as if it had that much, since its slopes may be noise.
    /// </summary>
    private const float LeastShareOfContrast = 0.6f;

    /// <summary>In pixels; 0 if the picture has no edges.</summary>
    /// <param name="image">The picture.</param>
    /// <param name="corners">Its patches, from the calmest to the busiest.</param>
    /// <param name="leastContrast">In samples: every patch counts as if it had at least this contrast.</param>
    /// <param name="flukes">So many of the crispest patches do not count.</param>
    public static double Of(RasterImage image, (int X, int Y)[] corners, float leastContrast = 0, int flukes = 0)
    {
        if (Math.Min(image.Width, image.Height) < Side || corners.Length <= flukes)
        {
            return 0;
        }

        (float Contrast, float[] Slopes)[] patches = [.. corners.TakeLast(Patches).Select(corner => Measure(image, corner))];
        float floor = Math.Max(leastContrast, LeastShareOfContrast * patches.Max(patch => patch.Contrast));
        return floor == 0 ? 0 : Enumerable.Range(0, Directions).Max(Narrowest);

        double Narrowest(int direction) =>
            patches.Select(patch => Math.Max(patch.Contrast, floor) / patch.Slopes[direction]).Order().ElementAt(flukes);
    }

    [MethodImpl(HotLoop)]
    private static (float Contrast, float[] Slopes) Measure(RasterImage image, (int X, int Y) corner)
    {
        const int Inner = 32, Margin = (Side - Inner) / 2;
        float* green = stackalloc float[Side * Side];
        for (int y = 0, channels = image.Channels; y < Side; y++)
        {
            int first = ((corner.Y + y) * image.Width + corner.X) * channels + image.Layout.Colours / 3;
            for (int x = 0, at = first; x < Side; x++, at += channels)
            {
                green[y * Side + x] = image.SampleAt(at);
            }
        }

        float[] slopes = new float[Directions];
        Vector<float> least = new(float.MaxValue), most = default;
        for (int direction = 0; direction < Directions; direction++)
        {
            (float down, float across) = float.SinCosPi((float)direction / Directions);
            Vector<float> steepest = default;
            for (int y = Margin; y < Margin + Inner; y++)
            {
                for (float* at = green + y * Side + Margin, end = at + Inner; at < end; at += Vector<float>.Count)
                {
                    Vector<float> own = Vector.Load(at), falling = Vector.Load(at + Side + 1) - own;
                    Vector<float> rising = Vector.Load(at + 1) - Vector.Load(at + Side);
                    steepest = Vector.MaxNative(steepest, Vector.Abs(falling * ((across + down) / 2) + rising * ((across - down) / 2)));
                    (least, most) = (Vector.MinNative(least, own), Vector.MaxNative(most, own));
                }
            }

            slopes[direction] = Greatest(steepest);
        }

        return (Greatest(most) + Greatest(-least), slopes);
    }

    private static float Greatest(Vector<float> values)
    {
        float greatest = values[0];
        for (int lane = 1; lane < Vector<float>.Count; lane++)
        {
            greatest = Math.Max(greatest, values[lane]);
        }

        return greatest;
    }
}
