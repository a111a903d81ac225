using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// The true proportions of a photographed rectangle (Zhang and He 2007). Its sides' vanishing points give their directions in space,
/// once the focal length is known. That is the one which makes them perpendicular; but where two sides are parallel in the picture,
/// any does, so it is weighed against a phone's usual lens.
/// </summary>
internal static class Camera
{
    /// <summary>As a share of the picture's diagonal: 28 mm on film.</summary>
    private const double UsualFocalLength = 0.65;

    /// <summary>
    /// Standard deviations: of the focal length's logarithm, and of the cosine between two sides that are found in a picture.
    /// </summary>
    private const double FocalLengthSpread = 0.25, RightAngleSpread = 0.004;

    /// <summary>The rectangle's width over its height, and by how many degrees its corners then differ from right angles.</summary>
    /// <param name="outline">In the picture's pixels.</param>
    /// <param name="geometry">The picture's, by which the lens's axis is known after a crop.</param>
    public static (double Aspect, double Skew) Measure(Quad outline, ImageGeometry geometry)
    {
        (double x, double y) = geometry.Locate(geometry.StoredWidth / 2.0, geometry.StoredHeight / 2.0);
        double usual = UsualFocalLength * double.Hypot(geometry.StoredWidth, geometry.StoredHeight) * geometry.Scale.X;
        Homography map = outline.FromUnitSquare.Then(Affine.Shift(-x, -y));

        (double Aspect, double Cosine) With(double logFactor)
        {
            double focalLength = usual * Math.Exp(logFactor);
            var across = new Vector3((float)map.Numerator.XX, (float)map.Numerator.YX, (float)(focalLength * map.WX));
            var down = new Vector3((float)map.Numerator.XY, (float)map.Numerator.YY, (float)(focalLength * map.WY));
            return (across.Length() / down.Length(), Vector3.Dot(Vector3.Normalize(across), Vector3.Normalize(down)));
        }

        // A bent sheet has no right angle with any lens, so the cosine's cost is Cauchy's, which gives up on it.
        double Cost(double logFactor) =>
            Math.Pow(logFactor / FocalLengthSpread, 2) + 4 * Math.Log(1 + Math.Pow(With(logFactor).Cosine / RightAngleSpread, 2) / 4);
        (double aspect, double cosine) = With(Enumerable.Range(-70, 200).Select(step => step / 100.0).MinBy(Cost));
        return (aspect, double.RadiansToDegrees(Math.Abs(Math.Asin(cosine))));
    }
}
