using CsCheck;

namespace ImageFilters.Tests;

/// <summary>Seeded property tests on random pictures.</summary>
internal static class Property
{
    /// <summary>The smallest sizes, widths around those of the vectors, and sizes that span several tiles.</summary>
    private static readonly (int Width, int Height)[] Sizes = [(1, 1), (1, 7), (9, 1), (2, 2), (3, 3), (15, 4), (16, 5), (17, 9), (33, 6), (523, 3), (5, 141)];

    /// <summary>Runs a check on each of the fixed sizes and on random ones, in every layout. The same cases come on every run.</summary>
    public static void ForPictures(Action<RasterImage, PCG> check, int randomSizes = 9, int maxSide = 40)
    {
        for (int index = 0; index < Sizes.Length + randomSizes; index++)
        {
            var random = new PCG(1, (ulong)(0x9E3779B97F4A7C15 * (UInt128)(index + 1) % ulong.MaxValue));
            (int width, int height) = index < Sizes.Length ? Sizes[index] : (random.Pick(Gen.Int[1, maxSide]), random.Pick(Gen.Int[1, maxSide]));
            RasterImage image = Picture(random, width, height, channels: (index + index / 8) % 4 + 1, bitDepth: index % 3 == 1 ? 16 : 8);
            try
            {
                check(image, random);
            }
            catch (Xunit.Sdk.XunitException failure)
            {
                throw new Xunit.Sdk.XunitException($"Case {index}, {image.Layout}", failure);
            }
        }
    }

    public static T Pick<T>(this PCG random, Gen<T> generator) => generator.Generate(random, null, out _);

    public static double Between(this PCG random, double min, double max) => min + (max - min) * random.Next() / uint.MaxValue;

    /// <summary>Patches of colour with a slope and noise, so that windows hold flat areas, edges and clipped values. Alpha is never 0.</summary>
    public static RasterImage Picture(PCG random, int width, int height, int channels, int bitDepth)
    {
        double noise = random.Between(2, 30);
        var patches = Grid.From(width / 5 + 2, height / 4 + 2, channels, (_, _, _) => random.Between(0, 255));
        return Grid.From(width, height, channels, (x, y, channel) => channels % 2 == 0 && channel == channels - 1
            ? random.Between(1, 255)
            : patches[(x + y % 3) / 5, y / 4, channel] + x % 5 + random.Between(-noise, noise)).ToImage(bitDepth);
    }
}
