using System.Drawing;
using System.Runtime.CompilerServices;

namespace ImageFilters.Cmdlets;

/// <summary>How far a result is from its original, and where it is farthest.</summary>
/// <param name="Levels">The root mean square of the difference, on the 0..255 scale.</param>
/// <param name="Window">In the result's pixels.</param>
internal sealed record Change(double Levels, Rectangle Window)
{
    private const int Cell = DetailFinder.Cell;

    private static readonly byte[] Backdrop = [Previews.Backdrop.R, Previews.Backdrop.G, Previews.Backdrop.B];

    /// <summary>Pictures of two sizes are compared at the smaller, where a resize alone changes next to nothing.</summary>
    public static Change Between(LinedUp original, RasterImage result, int side, CancellationToken cancellation)
    {
        RectangleF part = original.Part;
        var size = new Size(Smaller(part.Width, result.Width), Smaller(part.Height, result.Height));
        var layout = new PixelLayout(size.Width, size.Height, Math.Max(original.Image.Layout.Colours, result.Layout.Colours), 8);
        double[,] squares = SquaresByCell(AsShown(original.PartAt(size)), AsShown(Previews.Resized(result, size)), layout);

        double enlargement = (double)result.Width / size.Width;
        Rectangle found = DetailFinder.Find(squares, size, (int)(side / enlargement));
        (int width, int height) = (Math.Min(side, result.Width), Math.Min(side, result.Height));
        int left = Start(found.X, size.Width, width, result.Width), top = Start(found.Y, size.Height, height, result.Height);
        return new Change(Math.Sqrt(squares.Cast<double>().Sum() / layout.Bytes), new Rectangle(left, top, width, height));

        byte[] AsShown(RasterImage image) => SampleConverter.Convert(image, layout, Backdrop, cancellation).Samples;

        static int Smaller(float before, int after) => Math.Clamp((int)(before + 0.5f), 1, after);

        static int Start(int at, int compared, int length, int whole) => Math.Min((int)((long)at * whole / compared), whole - length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[,] SquaresByCell(byte[] before, byte[] after, PixelLayout layout)
    {
        double[,] squares = new double[(layout.Height - 1) / Cell + 1, (layout.Width - 1) / Cell + 1];
        for (int y = 0; y < layout.Height; y++)
        {
            for (int x = 0; x < layout.Width; x += Cell)
            {
                int start = layout.OffsetOf(x, y), length = Math.Min(Cell, layout.Width - x) * layout.Channels, sum = 0;
                ReadOnlySpan<byte> old = before.AsSpan(start, length), made = after.AsSpan(start, length);
                for (int at = 0; at < old.Length; at++)
                {
                    sum += (old[at] - made[at]) * (old[at] - made[at]);
                }

                squares[y / Cell, x / Cell] += sum;
            }
        }

        return squares;
    }
}
