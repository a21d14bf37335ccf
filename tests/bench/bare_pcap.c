/* A peer: reads every packet of a capture with libpcap, and does nothing with it. */
#include <pcap/pcap.h>

int main(int argc, char **argv)
{
    char error[PCAP_ERRBUF_SIZE] = "usage: bare_pcap CAPTURE";
    pcap_t *capture = argc == 2 ? pcap_open_offline(argv[1], error) : NULL;
    if (!capture) {
        fprintf(stderr, "%s\n", error);
        return 2;
    }
    struct pcap_pkthdr *header;
    const u_char *bytes;
    unsigned long packets = 0;
    while (pcap_next_ex(capture, &header, &bytes) == 1)
        packets++;
    printf("%lu\n", packets);
    pcap_close(capture);
    return 0;
}
