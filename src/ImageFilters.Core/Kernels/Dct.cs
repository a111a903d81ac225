namespace ImageFilters;

/// <summary>
/// The orthonormal 8-point DCT-II of eight vectors, by Arai, Agui and Nakajima's factorisation. Source and result may be the same.
/// </summary>
internal static unsafe class Dct
{
    public const int Size = 8;
    public const int Area = Size * Size;

    private const float Cos4 = 0.707106781f, Cos6 = 0.382683433f, Cos2MinusCos6 = 0.541196100f, Cos2PlusCos6 = 1.306562965f;

    // The factorisation leaves output k scaled; 1 / (4 cos(k pi / 16)) undoes that, and 1 / sqrt(8) for k = 0.
    private const float S0 = 0.353553391f, S1 = 0.254897790f, S2 = 0.270598050f, S3 = 0.300672443f;
    private const float S5 = 0.449988112f, S6 = 0.653281482f, S7 = 1.281457724f;

    [MethodImpl(HotLoop)]
    public static void Forward<V>(float* source, nint sourceStep, float* result, nint resultStep)
        where V : unmanaged, ILanes<V>
    {
        V x0 = V.Load(source), x1 = V.Load(source + sourceStep), x2 = V.Load(source + 2 * sourceStep), x3 = V.Load(source + 3 * sourceStep);
        V x4 = V.Load(source + 4 * sourceStep), x5 = V.Load(source + 5 * sourceStep);
        V x6 = V.Load(source + 6 * sourceStep), x7 = V.Load(source + 7 * sourceStep);

        V sum0 = x0 + x7, sum1 = x1 + x6, sum2 = x2 + x5, sum3 = x3 + x4;
        V outer = sum0 + sum3, inner = sum1 + sum2, outerGap = sum0 - sum3;
        V turned = Cos4 * (sum1 - sum2 + outerGap);
        (S0 * (outer + inner)).Store(result);
        (S0 * (outer - inner)).Store(result + 4 * resultStep);
        (S2 * (outerGap + turned)).Store(result + 2 * resultStep);
        (S6 * (outerGap - turned)).Store(result + 6 * resultStep);

        V gap0 = x0 - x7, gap1 = x1 - x6, gap2 = x2 - x5;
        V low = x3 - x4 + gap2, middle = Cos4 * (gap2 + gap1), high = gap1 + gap0;
        V shared = Cos6 * (low - high);
        V lowTurned = Cos2MinusCos6 * low + shared, highTurned = Cos2PlusCos6 * high + shared;
        V plus = gap0 + middle, minus = gap0 - middle;
        (S1 * (plus + highTurned)).Store(result + resultStep);
        (S7 * (plus - highTurned)).Store(result + 7 * resultStep);
        (S5 * (minus + lowTurned)).Store(result + 5 * resultStep);
        (S3 * (minus - lowTurned)).Store(result + 3 * resultStep);
    }

    /// <summary>The forward steps, transposed and in reverse.</summary>
    [MethodImpl(HotLoop)]
    public static void Inverse<V>(float* source, nint sourceStep, float* result, nint resultStep)
        where V : unmanaged, ILanes<V>
    {
        V c0 = S0 * V.Load(source), c4 = S0 * V.Load(source + 4 * sourceStep);
        V c2 = S2 * V.Load(source + 2 * sourceStep), c6 = S6 * V.Load(source + 6 * sourceStep);
        V c1 = S1 * V.Load(source + sourceStep), c7 = S7 * V.Load(source + 7 * sourceStep);
        V c5 = S5 * V.Load(source + 5 * sourceStep), c3 = S3 * V.Load(source + 3 * sourceStep);

        V outer = c0 + c4, inner = c0 - c4, turned = Cos4 * (c2 - c6);
        V outerGap = c2 + c6 + turned;
        V sum0 = outer + outerGap, sum3 = outer - outerGap, sum1 = inner + turned, sum2 = inner - turned;

        V plus = c1 + c7, highTurned = c1 - c7, minus = c5 + c3, lowTurned = c5 - c3;
        V shared = Cos6 * (lowTurned + highTurned);
        V low = Cos2MinusCos6 * lowTurned + shared, middle = Cos4 * (plus - minus), high = Cos2PlusCos6 * highTurned - shared;
        V gap0 = plus + minus + high, gap1 = high + middle, gap2 = middle + low;

        (sum0 + gap0).Store(result);
        (sum1 + gap1).Store(result + resultStep);
        (sum2 + gap2).Store(result + 2 * resultStep);
        (sum3 + low).Store(result + 3 * resultStep);
        (sum3 - low).Store(result + 4 * resultStep);
        (sum2 - gap2).Store(result + 5 * resultStep);
        (sum1 - gap1).Store(result + 6 * resultStep);
        (sum0 - gap0).Store(result + 7 * resultStep);
    }
}
