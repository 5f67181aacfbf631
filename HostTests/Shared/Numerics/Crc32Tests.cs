using NanoMote.Numerics;

namespace NanoMote.HostTests.Numerics;

public class Crc32Tests
{
    [Fact]
    public void The_checksum_is_that_of_zlib() => Assert.Equal(0xCBF43926, (uint)new Crc32().Of([.. "123456789"u8], 9));

    [Fact]
    public void Every_entry_of_the_table_agrees_with_the_desktop_library()
    {
        Crc32 crc = new();
        for (int value = 0; value < 256; value++)
        {
            byte[] bytes = [(byte)value, 0xA5];
            Assert.Equal(System.IO.Hashing.Crc32.HashToUInt32(bytes.AsSpan(0, 1)), (uint)crc.Of(bytes, 1));
        }
    }
}
