// Reads a Les Houches file with HepMC3's reader. It prints the cross section of the header, and
// that from the events' weights, and fails if the file contradicts itself.
#include <HepMC3/LHEF.h>

#include <cmath>
#include <cstdio>

int main(int, char **argv) {
  LHEF::Reader reader(argv[1]);
  const LHEF::HEPRUP &run = reader.heprup;
  double sum = 0;
  int events = 0;
  bool sound = run.IDWTUP == 4 && run.NPRUP == 1;
  for (; reader.readEvent(); events++) {
    const LHEF::HEPEUP &event = reader.hepeup;
    sum += event.XWGTUP;
    sound = sound && event.NUP == 5 && event.XWGTUP > 0 && event.XWGTUP <= run.XMAXUP[0];
    for (int k = 0; k < 4; k++) {
      double balance = 0;
      for (int i = 0; i < event.NUP; i++) {
        balance += event.ISTUP[i] * event.PUP[i][k];
      }
      sound = sound && std::fabs(balance) < 1e-8;
    }
  }
  std::printf("%.6e +- %.2e\n%.6e +- %.2e\n", run.XSECUP[0], run.XERRUP[0], sum / events,
              run.XERRUP[0]);
  return sound && events == 5000 ? 0 : 1;
}
