using System.Drawing;

namespace ImageFilters;

/// <summary>Finds the window of a picture with the most detail, from a sample of its gradients.</summary>
internal static class DetailFinder
{
    public const int Cell = 32;

    /// <summary>Odd, so that the samples do not keep step with a JPEG's blocks or a halftone.</summary>
    private const int Spacing = 3;

    /// <summary>The window is square, unless the picture is smaller.</summary>
    public static Rectangle Find(RasterImage image, int side) => Find(EnergyByCell(image), new Size(image.Width, image.Height), side);

    /// <summary>The window with the most of any measure that is given cell by cell.</summary>
    public static Rectangle Find(double[,] energy, Size size, int side)
    {
        int across = Math.Clamp(side / Cell, 1, energy.GetLength(1)), down = Math.Clamp(side / Cell, 1, energy.GetLength(0));
        (double Energy, int Row, int Column) best = (-1, 0, 0);
        for (int row = 0; row + down <= energy.GetLength(0); row++)
        {
            for (int column = 0; column + across <= energy.GetLength(1); column++)
            {
                double sum = 0;
                for (int cell = 0; cell < across * down; cell++)
                {
                    sum += energy[row + cell / across, column + cell % across];
                }

                best = sum > best.Energy ? (sum, row, column) : best;
            }
        }

        int width = Math.Min(side, size.Width), height = Math.Min(side, size.Height);
        int left = Math.Min(best.Column * Cell, size.Width - width), top = Math.Min(best.Row * Cell, size.Height - height);
        return new Rectangle(left, top, width, height);
    }

    /// <summary>
    /// The root of each cell's squared gradients: within a cell edges outweigh grain, and across cells detail all over outweighs one hard
    /// edge.
    /// </summary>
    [MethodImpl(HotLoop)]
    private static double[,] EnergyByCell(RasterImage image)
    {
        const int Reach = 2;
        double[,] energy = new double[(image.Height - 1) / Cell + 1, (image.Width - 1) / Cell + 1];
        for (int y = 0; y + Reach < image.Height; y += Spacing)
        {
            for (int x = 0; x + Reach < image.Width; x += Spacing)
            {
                double here = Visible(image, x, y);
                double right = Visible(image, x + Reach, y) - here, below = Visible(image, x, y + Reach) - here;
                energy[y / Cell, x / Cell] += right * right + below * below;
            }
        }

        for (int row = 0; row < energy.GetLength(0); row++)
        {
            for (int column = 0; column < energy.GetLength(1); column++)
            {
                energy[row, column] = Math.Sqrt(energy[row, column]);
            }
        }

        return energy;
    }

    /// <summary>Green or grey, weighted by alpha.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Visible(RasterImage image, int x, int y)
    {
        int pixel = (y * image.Width + x) * image.Channels;
        return (double)image.SampleAt(pixel + image.Layout.Colours / 2) * (image.HasAlpha ? image.SampleAt(pixel + image.Channels - 1) : 1);
    }
}
